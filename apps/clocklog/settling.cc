#include "settling.h"

#include "replay.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

using ReadingSpan = std::span<const ClockReading>;

/// A servo overshoots, so it has settled only when this many rows in a row are steady.
constexpr std::size_t STEADY_ROWS = 10;
/// A start shows in this many rows: the first may log 0, just after a step.
constexpr std::size_t OPENING_ROWS = 3;

/// How many rows come before the first steady run; at most `most`.
template <typename IsSteady>
std::size_t
RowsToSettle(ReadingSpan rows, std::size_t most, IsSteady isSteady)
{
    std::size_t start = 0;
    for (std::size_t i = 0; i < rows.size() && i < start + STEADY_ROWS && start < most; ++i)
    {
        start = isSteady(rows[i]) ? start : i + 1;
    }
    return std::min(start, most);
}

/// Judges offsets by those in the second half of a log.
class OffsetNorm
{
  public:
    explicit OffsetNorm(ReadingSpan all)
    {
        const ReadingSpan later = all.subspan(all.size() / 2);
        const Duration usual = OffsetQuantile(later, 0.9);
        m_steady = std::min(2 * usual, OffsetQuantile(later, 1));
        // A few rows say nothing about what is usual.
        m_wild = all.size() >= STEADY_ROWS ? 4 * usual : MAX_LOGGED_TIME;
    }

    /// The rows of convergence at the start of a stretch, which are at most half of it.
    std::size_t Converging(ReadingSpan stretch) const
    {
        const bool startsWild = std::ranges::any_of(
            stretch.first(std::min(stretch.size() / 2, OPENING_ROWS)),
            [this](const ClockReading& row) { return SizeOf(row.behind) > m_wild; });
        const auto isSteady = [this](const ClockReading& row) {
            return SizeOf(row.behind) <= m_steady;
        };
        return startsWild ? RowsToSettle(stretch, stretch.size() / 2, isSteady) : 0;
    }

  private:
    Duration m_steady;
    Duration m_wild;
};

/// The frequency can take longer to converge than the offset. It is judged by its range in the last
/// three quarters of the log, with a margin so that the day's peak is not taken for start-up.
std::size_t
RowsOfConvergingFrequency(ReadingSpan rows)
{
    const std::size_t quarter = rows.size() / 4;
    const auto range = FrequencyRange(rows.subspan(quarter));
    if (!range)
    {
        return 0;
    }
    const auto isWithin = [low = range->first, high = range->second](const ClockReading& row,
                                                                     double margin) {
        return !row.frequency ||
               (*row.frequency >= low - margin && *row.frequency <= high + margin);
    };
    const double width = range->second - range->first;
    return RowsToSettle(rows, quarter, [&](const auto& row) { return isWithin(row, width / 4); });
}

} // namespace

std::vector<ClockReading>
SettledReadings(const ClockLog& log)
{
    std::vector<ClockReading> locked;
    std::ranges::copy_if(log.readings, std::back_inserter(locked), &ClockReading::isLocked);
    if (locked.empty())
    {
        return locked;
    }
    const OffsetNorm norm(locked);
    std::vector<ClockReading> settled;
    for (auto start = locked.begin(); start != locked.end();)
    {
        const auto end = std::ranges::find_if(start + 1, locked.end(), &ClockReading::resumes);
        settled.insert(settled.end(), start + norm.Converging({start, end}), end);
        start = end;
    }
    // Unless the offsets or the lock show a start, a frequency that moves may follow the
    // temperature.
    if (settled.front().line != locked.front().line || locked.front().resumes)
    {
        settled.erase(settled.begin(), settled.begin() + RowsOfConvergingFrequency(settled));
    }
    return settled;
}

Duration
OffsetQuantile(std::span<const ClockReading> readings, double share)
{
    std::vector<Duration> sizes(readings.size());
    std::ranges::transform(readings, sizes.begin(), SizeOf, &ClockReading::behind);
    const auto count =
        static_cast<std::size_t>(std::ceil(share * static_cast<double>(sizes.size())));
    const auto nth = sizes.begin() + std::clamp<std::size_t>(count, 1, sizes.size()) - 1;
    std::nth_element(sizes.begin(), nth, sizes.end());
    return *nth;
}

std::optional<std::pair<double, double>>
FrequencyRange(std::span<const ClockReading> readings)
{
    std::vector<double> frequencies;
    for (const ClockReading& reading : readings)
    {
        if (reading.frequency)
        {
            frequencies.push_back(*reading.frequency);
        }
    }
    if (frequencies.size() < 2)
    {
        return std::nullopt;
    }
    const auto [low, high] = std::ranges::minmax(frequencies);
    return std::pair{low, high};
}

} // namespace ns3::fever
