#include "fever-fault-switches.h"

#include <algorithm>

namespace ns3::fever
{

void
FaultSwitches::Add(const Fault& fault, Behaviour& behaviour, bool mute)
{
    const bool forGood = mute && fault.end == GlobalTime::Never();
    m_switches.push_back({fault.start, &behaviour, true, mute, forGood});
    m_switches.push_back({fault.end, &behaviour, false, mute, false});
    // At one instant faults begin before others end, so that two in a row leave no opening.
    std::stable_sort(m_switches.begin(), m_switches.end(), [](const Switch& a, const Switch& b) {
        return std::tie(a.time, b.active) > std::tie(b.time, a.active);
    });
}

std::vector<GlobalTime>
FaultSwitches::Times() const
{
    std::vector<GlobalTime> times;
    times.reserve(m_switches.size());
    for (const Switch& change : m_switches)
    {
        times.push_back(change.time);
    }
    return times;
}

bool
FaultSwitches::ApplyNext()
{
    const Switch change = m_switches.back();
    m_switches.pop_back();
    change.behaviour->SetActive(change.active);
    if (!change.mute)
    {
        m_misbehaviours += change.active ? 1 : -1;
    }
    return change.forGood;
}

bool
FaultSwitches::IsMisbehaving() const
{
    return m_misbehaviours > 0;
}

} // namespace ns3::fever
