// One of four replicas has crashed, and another has a fast clock. A partition stops all QCs, so
// nothing keeps the clocks together. If they part by more than a turn, the chain never resumes.

#include "ns3/core-module.h"
#include "ns3/fever-helper.h"
#include "ns3/fever-node-clock.h"
#include "ns3/fever-wan-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    Time length = Seconds(400);
    CommandLine arguments(__FILE__);
    arguments.AddValue("partition", "How long the partition lasts", length);
    arguments.Parse(argc, argv);

    NodeContainer replicas(4);
    fever::WanHelper(MilliSeconds(50)).Install(replicas);
    fever::NodeClock::Of(replicas.Get(0))->SetDrift(0.05);

    fever::Window partition{fever::WindowKind::PARTITION};
    partition.duration = fever::ToDuration(length);
    partition.groups = {{0}};
    partition.drop = true;

    fever::FeverHelper helper;
    helper.SetTransport("ns3::fever::MessageTransport");
    helper.SetAttribute("TxRate", DoubleValue(10));
    helper.AddWindow(partition);
    helper.AddFault({3, "silent"});
    helper.Install(replicas);

    Simulator::Stop(length + Seconds(200));
    Simulator::Run();
    const fever::ChainOutcome outcome = helper.GetCommittee()->Finish().outcome;
    std::cout << NameOf(outcome.state) << ". " << outcome.cause << "\n" << outcome.remedy << "\n";
    Simulator::Destroy();
    return 0;
}
