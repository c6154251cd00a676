#include "protocol-setup.h"

#include "scenario/skipping.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::fever
{

void
ConfigureProtocol(const Scenario& scenario, FeverHelper& helper)
{
    const ProtocolSettings& protocol = scenario.protocol;
    helper.SetAttribute("Pacemaker", StringValue(protocol.pacemaker));
    helper.SetAttribute("Core", StringValue(protocol.core));
    helper.SetAttribute("Crypto", StringValue(protocol.crypto));
    helper.SetAttribute("Delta", TimeValue(ToTime(protocol.delta)));
    helper.SetAttribute("Gamma", TimeValue(ToTime(protocol.gamma)));
    helper.SetAttribute("RandomLeaders", BooleanValue(false));
    helper.SetAttribute("Leaders", StringValue(protocol.leaders));
    for (const std::string& key : PacemakerKeys().Names())
    {
        helper.SetKey(key, protocol.Key(key));
    }

    helper.SetAttribute("SkipBlackouts", BooleanValue(MaySkip(scenario)));

    const WorkloadSettings& workload = scenario.workload;
    helper.SetAttribute("Saturate", BooleanValue(!workload.rate));
    helper.SetAttribute("TxRate", DoubleValue(workload.rate.value_or(0)));
    helper.SetAttribute("TxSize", UintegerValue(workload.txSize));
    helper.SetAttribute("BlockTxs", UintegerValue(workload.blockTxs));
    helper.SetAttribute("Digests", BooleanValue(workload.digests));
    helper.SetAttribute("BatchSize", UintegerValue(workload.batching.size));
    helper.SetAttribute("BatchDelay", TimeValue(ToTime(workload.batching.delay)));
    helper.SetAttribute("BatchSpread", TimeValue(ToTime(workload.batching.spread)));
}

} // namespace ns3::fever
