#include "axis.h"

#include "support/text/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::fever
{
namespace
{

/// The share of an axis that a tick's label needs.
using Room = std::function<double(const Tick&)>;

bool
AreApart(const Scale& scale, const std::vector<Tick>& ticks, const Room& room)
{
    const auto scaled = [&scale](double at) { return scale.logarithmic ? std::log(at) : at; };
    const double length = std::abs(scaled(scale.ends.second) - scaled(scale.ends.first));
    return std::ranges::adjacent_find(ticks, [&](const Tick& a, const Tick& b) {
               return std::abs(scaled(b.at) - scaled(a.at)) < length * (room(a) + room(b)) / 2;
           }) == ticks.end();
}

/// The multiples of the least round step that leaves room.
std::vector<Tick>
RoundTicks(const Scale& scale, const Room& room)
{
    constexpr double MOST_TICKS = 10;
    const auto [low, high] = std::minmax(scale.ends.first, scale.ends.second);
    std::vector<Tick> ticks;
    const double power = std::pow(10, std::floor(std::log10((high - low) / MOST_TICKS)));
    for (const double factor : {1, 2, 5, 10, 20, 50, 100})
    {
        const double step = factor * power;
        const double first = std::ceil(low / step);
        ticks.clear();
        for (int i = 0; i <= MOST_TICKS && (first + i) * step <= high; ++i)
        {
            ticks.push_back({(first + i) * step, fmt::format("{:.10g}", (first + i) * step)});
        }
        if (static_cast<double>(ticks.size()) <= MOST_TICKS && AreApart(scale, ticks, room))
        {
            break;
        }
    }
    return ticks;
}

std::vector<Tick>
TicksThatFit(const Scale& scale, const Room& room)
{
    if (scale.named || scale.ticks.empty())
    {
        return scale.named ? scale.ticks : RoundTicks(scale, room);
    }
    std::vector<Tick> kept;
    for (const Tick& tick : scale.ticks)
    {
        if (kept.empty() || AreApart(scale, {kept.back(), tick}, room))
        {
            kept.push_back(tick);
        }
    }
    return kept;
}

} // namespace

Extent::Extent(bool logarithmic)
    : m_logarithmic(logarithmic)
{
}

bool
Extent::CanShow(double value) const
{
    return !m_logarithmic || value > 0;
}

void
Extent::Include(double value)
{
    if (CanShow(value))
    {
        const auto [low, high] = m_ends.value_or(std::pair(value, value));
        m_ends = {std::min(low, value), std::max(high, value)};
    }
}

bool
Extent::IsLogarithmic() const
{
    return m_logarithmic;
}

std::pair<double, double>
Extent::Padded(double below, double above) const
{
    const auto [low, high] = m_ends.value_or(std::pair(1.0, 1.0));
    if (m_logarithmic)
    {
        const double ratio = std::max(high / low, 4.0);
        const double spare = std::sqrt(ratio * low / high);
        return {low / spare / std::pow(ratio, below), high * spare * std::pow(ratio, above)};
    }
    if (high - low <= std::abs(high) * 1e-9)
    {
        const double spare = high == 0 ? 1 : std::abs(high) / 2;
        return {low == 0 ? -spare * below : low - spare, high + spare};
    }
    return {low - (high - low) * below, high + (high - low) * above};
}

std::vector<Tick>
Scale::TicksAcross(double characters) const
{
    return TicksThatFit(*this, [characters](const Tick& tick) {
        return (static_cast<double>(LengthOf(tick.label)) + 1.2) / characters;
    });
}

std::vector<Tick>
Scale::TicksDown(double lines) const
{
    const double room = ticks.empty() ? 1.8 : 0.9;
    return TicksThatFit(*this, [=](const Tick& /*tick*/) { return room / lines; });
}

std::vector<Tick>
LogarithmicTicks(double low, double high)
{
    const double decades = std::log10(high) - std::log10(low);
    const std::vector<double> steps = decades <= 1     ? std::vector<double>{1, 2, 3, 5, 7}
                                      : decades <= 2.4 ? std::vector<double>{1, 2, 5}
                                      : decades <= 3.5 ? std::vector<double>{1, 3}
                                                       : std::vector<double>{1};
    const int stride = 1 + static_cast<int>(decades / 8);
    std::vector<Tick> ticks;
    for (auto power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high);
         power += stride)
    {
        for (const double step : steps)
        {
            if (const double at = step * std::pow(10, power); at >= low && at <= high)
            {
                ticks.push_back({at, Rounded(at)});
            }
        }
    }
    return ticks.size() > 1 ? ticks : std::vector<Tick>{{low, Rounded(low)}, {high, Rounded(high)}};
}

std::size_t
LengthOf(const std::string& text)
{
    return std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; });
}

} // namespace ns3::fever
