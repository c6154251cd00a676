#include "fever-node-clock.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <stdexcept>

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverNodeClock");
NS_OBJECT_ENSURE_REGISTERED(NodeClock);

TypeId
NodeClock::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::NodeClock")
            .SetParent<Object>()
            .SetGroupName("Fever")
            .AddConstructor<NodeClock>()
            .AddAttribute("Offset",
                          "How far behind the clock is at time 0.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&NodeClock::SetOffset, &NodeClock::GetOffset),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Drift",
                          "The rate error, as a ratio: 50e-6 gains 50 microseconds a second.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&NodeClock::SetDrift, &NodeClock::GetDrift),
                          MakeDoubleChecker<double>(-Drift::LIMIT, Drift::LIMIT));
    return id;
}

Ptr<NodeClock>
NodeClock::Of(Ptr<Node> node)
{
    if (!node->GetObject<NodeClock>())
    {
        node->AggregateObject(CreateObject<NodeClock>());
    }
    return node->GetObject<NodeClock>();
}

void
NodeClock::SetOffset(const Time& offset)
{
    m_offset = ToDuration(offset);
    m_oscillator.reading = LocalTime::At(-m_offset);
}

Time
NodeClock::GetOffset() const
{
    return ToTime(-m_oscillator.reading.SinceZero());
}

void
NodeClock::SetDrift(double ratio)
{
    m_oscillator.drift = Drift(ratio);
    m_drift = m_oscillator.drift.Ratio();
}

double
NodeClock::GetDrift() const
{
    return m_drift;
}

void
NodeClock::AddVariation(std::unique_ptr<RateVariation> variation)
{
    m_variations.push_back(std::move(variation));
    FindNextChange();
}

void
NodeClock::AddStep(GlobalTime time, Duration by)
{
    m_upsets[time].step = m_upsets[time].step + by;
    FindNextChange();
}

void
NodeClock::AddTimeOfDayStep(GlobalTime time, Duration by)
{
    m_upsets[time].timeOfDayStep = m_upsets[time].timeOfDayStep + by;
    FindNextChange();
}

void
NodeClock::AddPause(GlobalTime time, Duration length)
{
    ++m_upsets[time].pauses;
    --m_upsets[time + length].pauses;
    FindNextChange();
}

void
NodeClock::FollowLog(const std::shared_ptr<const OffsetLog>& log)
{
    std::unique_ptr<RateVariation> rate = MakeLoggedRate(log);
    SetDrift(0);
    SetOffset(ToTime(log->Samples().front().behind));
    m_variations.clear();
    AddVariation(std::move(rate));
}

void
NodeClock::Follow(const std::vector<OffsetSample>& samples)
{
    if (samples.empty() || samples[0].time != GlobalTime{})
    {
        throw std::invalid_argument("a clock's measured offsets must begin at time 0");
    }
    SetDrift(0);
    SetOffset(ToTime(samples[0].behind));
    m_variations.clear();
    AddVariation(MakeMeasuredRate(samples));
    for (std::size_t i = 1; i < samples.size(); ++i)
    {
        if (samples[i].time == samples[i - 1].time)
        {
            AddStep(samples[i].time, samples[i - 1].behind - samples[i].behind);
        }
    }
}

void
NodeClock::SetDaemon(std::unique_ptr<TimeDaemon> daemon)
{
    m_daemon = std::move(daemon);
    FindNextChange();
}

TimeDaemon*
NodeClock::GetDaemon()
{
    return m_daemon.get();
}

void
NodeClock::Change()
{
    const GlobalTime now = m_nextChange;
    // Each piece's reading is rounded down, and what is rounded away is carried into the next.
    // Otherwise a rate error of under a nanosecond a piece would vanish, or be exaggerated.
    m_carry += m_oscillator.drift.Remainder(now - m_oscillator.since);
    const int carried = m_carry >= 1 ? 1 : 0;
    m_carry -= carried;
    LocalTime reading = m_oscillator.Read(now) + Duration::Nanos(carried);

    const auto upset = m_upsets.extract(now);
    if (upset)
    {
        reading = reading + upset.mapped().step;
        m_timeOfDayLead = m_timeOfDayLead + upset.mapped().timeOfDayStep;
        m_pauses += upset.mapped().pauses;
    }
    double ratio = m_drift;
    for (const std::unique_ptr<RateVariation>& variation : m_variations)
    {
        if (variation->nextChange == now)
        {
            variation->Change();
            m_timeOfDayLead = m_timeOfDayLead + variation->timeOfDayStep;
        }
        ratio += variation->ratio;
    }
    ratio = m_pauses > 0 ? Drift::STOPPED : std::clamp(ratio, -Drift::LIMIT, Drift::LIMIT);
    if (m_daemon)
    {
        const Duration ahead = reading.SinceZero() + m_timeOfDayLead + m_offset - now.SinceZero();
        const TimeDaemon::Correction correction =
            m_daemon->Steer(now, {ahead, !upset.empty(), m_pauses > 0});
        m_timeOfDayLead = m_timeOfDayLead + correction.step;
        ratio = correction.ratio.value_or(ratio);
    }
    NS_LOG_LOGIC("at " << Describe(now) << " the clock reads " << Describe(reading.SinceZero())
                       << ", and its drift becomes " << ratio);
    m_oscillator = {now, reading, Drift(ratio)};
    FindNextChange();
}

void
NodeClock::FindNextChange()
{
    m_nextChange = m_upsets.empty() ? GlobalTime::Never() : m_upsets.begin()->first;
    for (const std::unique_ptr<RateVariation>& variation : m_variations)
    {
        m_nextChange = std::min(m_nextChange, variation->nextChange);
    }
    if (m_daemon)
    {
        m_nextChange = std::min(m_nextChange, m_daemon->NextChange());
    }
}

} // namespace ns3::fever
