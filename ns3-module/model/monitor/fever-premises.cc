#include "fever-premises.h"

#include <set>

namespace ns3::fever
{
namespace
{

std::vector<NodeId>
FaultyNodes(const std::vector<Fault>& faults, uint32_t n)
{
    std::set<NodeId> nodes;
    for (const Fault& fault : faults)
    {
        if (fault.node >= n || fault.end <= fault.start)
        {
            throw std::invalid_argument(
                "the fault of replica " + std::to_string(fault.node) +
                " must name a replica that exists, and end after it starts");
        }
        nodes.insert(fault.node);
    }
    return {nodes.begin(), nodes.end()};
}

} // namespace

Premises
PremisesOf(const ReplicaBuilder& replicas,
           const std::optional<Arrivals>& arrivals,
           const std::vector<Window>& windows,
           const std::vector<Fault>& faults)
{
    const Parameters& p = replicas.GetParameters();
    const PacemakerEntry& pacemaker = replicas.GetPacemaker();
    const CoreEntry& core = replicas.GetCore();
    const uint32_t x = pacemaker.keepsFeversLemmas ? core.x : pacemaker.GammaInDeltas(core);
    Premises
        premises{p, replicas.GetLeaders(), x, FaultyNodes(faults, p.n), pacemaker, arrivals, core};
    for (const Fault& fault : faults)
    {
        const bool down = Behaviours().Get(fault.behaviour).mute;
        premises.faults.push_back({fault.node, fault.behaviour, down, fault.start, fault.end});
    }
    premises.windows = windows;
    return premises;
}

Terms
Premises::ToTerms() const
{
    Terms terms{parameters, leaders, faulty};
    terms.keepsFeversLemmas = pacemaker.keepsFeversLemmas;
    terms.needsEveryMessage = pacemaker.Reads("retransmit") && !parameters.retransmit;
    terms.progressBound =
        pacemaker.ProgressBound(parameters, *leaders, static_cast<uint32_t>(faulty.size()));
    terms.worstProgressBound = pacemaker.ProgressBound(parameters, *leaders, parameters.t);
    terms.coreDelays = core.x;
    terms.chain = core.chain;
    terms.commitInDeltas = core.commitInDeltas;
    terms.arrivals = arrivals;
    terms.faults = faults;
    terms.windows = windows;
    return terms;
}

} // namespace ns3::fever
