#include "fever-clock-gap.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

namespace ns3::fever
{
namespace
{

/// What `drift` adds in `elapsed`, rounded well up, or well down.
Duration
DriftIn(Duration elapsed, double drift, bool up)
{
    if (drift == 0)
    {
        return {};
    }
    const double gained = drift * static_cast<double>(elapsed.ns);
    const double margin = std::abs(gained) * 1e-12 + 2;
    return Duration::Nanos(static_cast<Int128>(up ? gained + margin : gained - margin));
}

/// The nanoseconds, rounded well down, in which two clocks cannot pass each other.
template <typename Reading>
double
TimeApart(const Reading& a, const Reading& b)
{
    constexpr double ROUNDING = 4;
    // The margin covers what a double drops of either drift.
    const double closing = std::abs(a.drift - b.drift) + 1e-15;
    return std::max(0.0, std::abs(static_cast<double>((a.lead - b.lead).ns)) - ROUNDING) / closing /
           2;
}

GlobalTime
After(GlobalTime time, double nanoseconds)
{
    return time + Duration::Nanos(static_cast<Int128>(std::min(nanoseconds, 1e30)));
}

} // namespace

ClockGap::ClockGap(uint32_t t, Duration gamma)
    : m_t(t),
      m_gamma(gamma)
{
}

void
ClockGap::Add(NodeId node, const Oscillator& clock)
{
    m_indexOf.resize(std::max<std::size_t>(m_indexOf.size(), node + 1));
    m_indexOf[node] = static_cast<uint32_t>(m_clocks.size());

    m_clocks.push_back({node, clock});
    m_readAt.reset();
    m_stable.reset();
}

void
ClockGap::Jump(GlobalTime time, NodeId node, Duration by)
{
    AdvanceTo(time);
    Oscillator& line = m_clocks[m_indexOf[node]].line;
    line.reading = line.reading + by;
    const Reading after = Read(node, time);
    m_readAt.reset();
    if (m_stable)
    {
        ReviseStableOrder(time, {after.lead - by, after.drift, node}, after);
    }
    // A jump forward can raise the top, but cannot lower the pivot. A jump back can.
    if (m_bound && by >= Duration{})
    {
        m_bound->top.lead = std::max(m_bound->top.lead,
                                     after.lead - DriftIn(time - m_bound->time, m_fastest, false));
    }
    else
    {
        m_bound.reset();
    }
}

void
ClockGap::Set(NodeId node, const Oscillator& clock)
{
    AdvanceTo(clock.since);
    m_clocks[m_indexOf[node]].line = clock;
    m_bound.reset();
    m_readAt.reset();
    m_stable.reset();
}

void
ClockGap::SetCounting(GlobalTime time, bool counting)
{
    AdvanceTo(time);
    m_counting = counting;
    m_bound.reset();
}

bool
ClockGap::IsOrderStable(GlobalTime time) const
{
    return m_stable && m_stable->since <= time && time < m_stable->until;
}

void
ClockGap::ReviseStableOrder(GlobalTime time, const Reading& before, const Reading& after)
{
    const Reading top = Read(m_stable->top, time);
    const Reading pivot = Read(m_stable->pivot, time);
    if (!IsOrderStable(time) || after.node == top.node || after.node == pivot.node ||
        after.lead > top.lead || (before.lead > pivot.lead) != (after.lead > pivot.lead))
    {
        m_stable.reset();
        return;
    }
    m_stable->since = time;
    m_stable->until =
        std::min(m_stable->until,
                 After(time, std::min(TimeApart(after, top), TimeApart(after, pivot))));
}

bool
ClockGap::IsDefined() const
{
    return m_clocks.size() > m_t;
}

std::optional<Duration>
ClockGap::At(GlobalTime time)
{
    return IsDefined() && m_counting ? std::optional<Duration>(Measure(time).Gap()) : std::nullopt;
}

std::optional<Duration>
ClockGap::Largest(GlobalTime end)
{
    AdvanceTo(end);
    return IsDefined() ? std::optional<Duration>(m_largest.Gap()) : std::nullopt;
}

void
ClockGap::AdvanceTo(GlobalTime time)
{
    // Jumps at one instant are taken together: a gap that lasts for no time is no gap.
    if (time == m_followedTo || !IsDefined())
    {
        return;
    }
    if (m_counting && CouldExceedLargest(time))
    {
        Snapshot snapshot = Measure(m_followedTo);
        Record(snapshot, m_followedTo);
        // While the pivot stays the same clock the gap is convex, so it peaks at an end.
        while (snapshot.time < time && CouldExceedLargest(time))
        {
            const GlobalTime previous = snapshot.time;
            snapshot = Measure(NextChangeOfPivot(snapshot, time));
            Record(snapshot, previous);
        }
    }
    m_followedTo = time;
}

bool
ClockGap::CouldExceedLargest(GlobalTime time) const
{
    if (!m_bound)
    {
        return true;
    }
    const Duration elapsed = time - m_bound->time;
    return m_bound->Gap() + DriftIn(elapsed, m_fastest, true) - DriftIn(elapsed, m_slowest, false) >
           m_largest.Gap();
}

ClockGap::Reading
ClockGap::Read(NodeId node, GlobalTime time) const
{
    const Oscillator& line = m_clocks[m_indexOf[node]].line;
    return {line.Read(time).SinceZero() - time.SinceZero(), line.drift.Ratio(), node};
}

void
ClockGap::ReadAll(GlobalTime time)
{
    if (std::exchange(m_readAt, time) == time)
    {
        return;
    }
    m_readings.resize(m_clocks.size());
    m_slowest = m_fastest = m_clocks.front().line.drift.Ratio();
    for (std::size_t i = 0; i < m_clocks.size(); ++i)
    {
        m_readings[i] = Read(m_clocks[i].node, time);
        m_slowest = std::min(m_slowest, m_readings[i].drift);
        m_fastest = std::max(m_fastest, m_readings[i].drift);
    }
}

ClockGap::Snapshot
ClockGap::Measure(GlobalTime time)
{
    if (IsOrderStable(time))
    {
        return {time, Read(m_stable->top, time), Read(m_stable->pivot, time)};
    }
    ReadAll(time);
    // Of two that are level, the faster is ahead from now on.
    const auto ahead = [](const Reading& a, const Reading& b) {
        return std::tie(a.lead, a.drift, b.node) > std::tie(b.lead, b.drift, a.node);
    };
    const auto pivot = m_readings.begin() + m_t;
    std::nth_element(m_readings.begin(), pivot, m_readings.end(), ahead);
    return {time, *std::min_element(m_readings.begin(), pivot + 1, ahead), *pivot};
}

// The first moment at which another clock meets the pivot, or `limit` if that is sooner.
GlobalTime
ClockGap::NextChangeOfPivot(const Snapshot& from, GlobalTime limit)
{
    if (IsOrderStable(from.time) && IsOrderStable(limit))
    {
        return limit;
    }
    ReadAll(from.time);
    double stableFor = std::numeric_limits<double>::max();
    auto soonest = static_cast<double>((limit - from.time).ns);
    bool crossed = false;
    for (const Reading& other : m_readings)
    {
        const auto distance = static_cast<double>((other.lead - from.pivot.lead).ns);
        const double closing = from.pivot.drift - other.drift;
        if (distance * closing > 0 && distance / closing < soonest)
        {
            soonest = distance / closing;
            crossed = true;
        }
        for (const Reading* one : {&from.top, &from.pivot})
        {
            stableFor =
                other.node == one->node ? stableFor : std::min(stableFor, TimeApart(other, *one));
        }
    }
    m_stable = {from.time, After(from.time, stableFor), from.top.node, from.pivot.node};
    const Duration wait = Duration::Nanos(static_cast<Int128>(std::ceil(soonest)));
    return crossed ? std::min(limit, from.time + wait) : limit;
}

void
ClockGap::Record(const Snapshot& snapshot, GlobalTime previous)
{
    m_bound = snapshot;
    if (snapshot.Gap() > m_largest.Gap())
    {
        m_largest = snapshot;
    }
    if (m_violation || snapshot.Gap() <= m_gamma)
    {
        return;
    }
    // The gap passed Γ since `previous`. Bisect for the first nanosecond at which it was beyond.
    Snapshot beyond = snapshot;
    GlobalTime within = previous;
    while (beyond.time - within > Duration::Nanos(1))
    {
        const Snapshot middle = Measure(within + (beyond.time - within) / 2);
        if (middle.Gap() > m_gamma)
        {
            beyond = middle;
        }
        else
        {
            within = middle.time;
        }
    }
    m_violation = beyond;
}

Verdict
ClockGap::Judge(GlobalTime end)
{
    const std::optional<Duration> largest = Largest(end);
    if (!largest)
    {
        return Verdict::NotApplicable("fewer than t+1 nodes are correct");
    }
    if (!m_violation)
    {
        return Verdict::Held("the gap peaked at " + Describe(*largest) +
                             ", within Γ = " + Describe(m_gamma));
    }
    return Verdict::Violated(
        m_violation->time,
        "node " + std::to_string(m_violation->top.node) + "'s clock was more than Γ = " +
            Describe(m_gamma) + " ahead of node " + std::to_string(m_violation->pivot.node) +
            "'s, which is the (t+1)th most advanced correct clock; the gap peaked at " +
            DescribeApartFrom(*largest, m_gamma) +
            (m_violation->time == GlobalTime{}
                 ? ". Raise protocol.gamma to the spread of the start times"
                 : ". If the chain stalls, raise protocol.k until (k-1)Γ is well above the gap"));
}

} // namespace ns3::fever
