#include "replay.h"

#include "support/input-error.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// chrony stamps whole seconds, and a leap second repeats one.
constexpr Duration STAMP_SLACK = Duration::Secs(1);
/// ntpd's threshold. A smaller change is a step only if no clock could run that fast.
constexpr Duration LARGE_CHANGE = Duration::Millis(128);
/// A step after the first row waits this long, so that the clock starts at that row's offset.
constexpr Duration FIRST_STEP = Duration::Millis(1);

class Replay
{
  public:
    Replay(const TextFile& file, ClockLog& log)
        : m_file(file),
          m_log(log)
    {
        const auto first = std::ranges::find(log.readings, false, &ClockReading::isSummary);
        m_origin = (first != log.readings.end() ? *first : log.readings.front()).time;
    }

    void Add(ClockReading& reading)
    {
        reading.time = reading.time - m_origin;
        const bool stampsJumped = m_previous != nullptr && MendStamp(*m_previous, reading);
        if (!reading.isSummary)
        {
            AddSample(reading, stampsJumped);
        }
        m_previous = &reading;
    }

  private:
    /// A step also moves the stamps that are read from the same clock. Takes it out of them where
    /// it makes up most of the gap between two rows, and returns whether it did.
    bool MendStamp(const ClockReading& previous, ClockReading& reading)
    {
        const Duration gap = reading.time - previous.time;
        const Duration jump =
            previous.stampBehind.value_or(Duration{}) - reading.stampBehind.value_or(Duration{});
        const bool jumped = SizeOf(jump) > STAMP_SLACK && (gap < Duration{} || 2 * jump > gap) &&
                            gap - jump >= -STAMP_SLACK;
        const Duration slack = m_log.stepRule == StepRule::DAEMON ? STAMP_SLACK : Duration{};
        if (jumped)
        {
            m_origin = m_origin + jump;
            reading.time = reading.time - jump;
        }
        else if (gap < -slack)
        {
            throw InputError(
                MessagePrefix(m_file, reading.line) + "time goes back here by " + Describe(-gap) +
                (m_log.stepRule == StepRule::DAEMON
                     ? "; join logs oldest first, or, if the host restarted or its clock was set, "
                       "keep the lines on one side of this one"
                     : "; sort the rows, give any dates in UTC, and keep one clock's offsets to a "
                       "column"));
        }
        reading.time = std::max(reading.time, previous.time);
        return jumped;
    }

    void AddSample(const ClockReading& reading, bool stampsJumped)
    {
        std::vector<OffsetSample>& samples = m_log.samples;
        if (samples.empty())
        {
            samples.push_back({GlobalTime{}, reading.behind});
        }
        else
        {
            const GlobalTime time = std::max(GlobalTime::At(reading.time), samples.back().time);
            GoOnTo({time, reading.behind}, reading.line, stampsJumped);
        }
        m_sampleLine = reading.line;
        if (reading.isStepped)
        {
            StepAfterLastRow({}, GlobalTime::Never());
        }
    }

    void GoOnTo(const OffsetSample& next, std::size_t line, bool stampsJumped)
    {
        const OffsetSample last = m_log.samples.back();
        const bool isLarge = SizeOf(next.behind - last.behind) > LARGE_CHANGE;
        if (next.time == last.time)
        {
            if (m_log.stepRule != StepRule::DAEMON)
            {
                StepTo(next.behind, line);
            }
            else if (isLarge)
            {
                StepAfterLastRow(next.behind, GlobalTime::Never());
            }
            return;
        }
        const double rate = std::abs(RateBetween(last, next));
        if (rate <= Drift::LIMIT && !(isLarge && (stampsJumped || rate > m_log.fastestSlew)))
        {
            m_log.samples.push_back(next);
        }
        else if (m_log.stepRule == StepRule::WRITTEN)
        {
            throw InputError(
                MessagePrefix(m_file, line) +
                fmt::format("the offset changes by {} in {}, a rate error of over 10%; check the "
                            "units in the headings, or write a step as two rows with the same time",
                            Describe(next.behind - last.behind),
                            Describe(next.time - last.time)));
        }
        else if (SizeOf(next.behind) < SizeOf(last.behind))
        {
            // A daemon corrects an offset as soon as it has logged it.
            StepAfterLastRow(next.behind, next.time);
            m_log.samples.push_back(next);
        }
        else
        {
            m_log.samples.push_back({next.time, last.behind});
            StepTo(next.behind, line);
        }
    }

    void StepAfterLastRow(Duration behind, GlobalTime latest)
    {
        if (const OffsetSample last = m_log.samples.back(); last.time == GlobalTime{})
        {
            m_log.samples.push_back({std::min(last.time + FIRST_STEP, latest), last.behind});
        }
        StepTo(behind, m_sampleLine);
    }

    void StepTo(Duration behind, std::size_t line)
    {
        if (const OffsetSample last = m_log.samples.back(); last.behind != behind)
        {
            m_log.steps.push_back({line, last.time, last.behind - behind});
            m_log.samples.push_back({last.time, behind});
        }
    }

    const TextFile& m_file;
    ClockLog& m_log;
    Duration m_origin; ///< The stamp that stands for time 0.
    const ClockReading* m_previous = nullptr;
    std::size_t m_sampleLine = 0; ///< Of the last row that was not a summary.
};

} // namespace

void
AddReplay(const TextFile& file, ClockLog& log)
{
    Replay replay(file, log);
    for (ClockReading& reading : log.readings)
    {
        replay.Add(reading);
    }
}

Duration
SizeOf(Duration duration)
{
    return std::max(duration, -duration);
}

} // namespace ns3::fever
