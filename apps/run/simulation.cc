#include "simulation.h"

#include "fault-choice.h"
#include "testbed.h"

namespace ns3::fever
{

Summary
Simulate(const Scenario& scenario, const Observer& observer)
{
    const std::vector<Fault> faults = ChooseFaults(scenario, observer);
    Testbed testbed(scenario, faults, GlobalTime::At(scenario.duration), observer);
    Committee& committee = testbed.Run();
    if (observer.onEnd)
    {
        observer.onEnd(committee.GetLeaders());
    }
    return committee.Finish();
}

} // namespace ns3::fever
