#include "fever-premises.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

std::vector<NodeId>
FaultyNodes(const std::vector<Fault>& faults, const std::vector<Restart>& restarts, uint32_t n)
{
    std::set<NodeId> nodes;
    for (const Restart& restart : restarts)
    {
        if (restart.losesDisk)
        {
            nodes.insert(restart.node);
        }
    }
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

void
AddRestarts(const std::vector<Restart>& restarts, Premises& premises)
{
    premises.hasRestarts = !restarts.empty();
    std::set<std::pair<GlobalTime, Duration>> absences; // Of correct nodes.
    for (const Restart& restart : restarts)
    {
        premises.faults.push_back({restart.node, "restart", true, restart.at, restart.Back()});
        if (restart.losesDisk)
        {
            premises.faults.push_back(
                {restart.node, "lost disk", false, restart.at, GlobalTime::Never()});
        }
        if (restart.down > Duration{} &&
            !std::binary_search(premises.faulty.begin(), premises.faulty.end(), restart.node))
        {
            absences.emplace(restart.at, restart.down);
        }
    }
    for (const auto& [at, down] : absences)
    {
        premises.windows.push_back({WindowKind::RESTART, at, down});
    }
}

} // namespace

Premises
PremisesOf(const ReplicaBuilder& replicas,
           const std::optional<Arrivals>& arrivals,
           const std::vector<Window>& windows,
           const std::vector<Fault>& faults,
           const std::vector<Restart>& restarts)
{
    const Parameters& p = replicas.GetParameters();
    RequireValidRestarts(restarts, p.n);
    const PacemakerEntry& pacemaker = replicas.GetPacemaker();
    const CoreEntry& core = replicas.GetCore();
    const uint32_t x = pacemaker.keepsFeversLemmas ? core.x : pacemaker.GammaInDeltas(core);
    Premises premises{p,
                      replicas.GetLeaders(),
                      x,
                      FaultyNodes(faults, restarts, p.n),
                      pacemaker,
                      arrivals,
                      core};
    for (const Fault& fault : faults)
    {
        const bool down = Behaviours().Get(fault.behaviour).mute;
        premises.faults.push_back({fault.node, fault.behaviour, down, fault.start, fault.end});
    }
    premises.windows = windows;
    AddRestarts(restarts, premises);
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
    terms.rescue = pacemaker.rescue;
    return terms;
}

} // namespace ns3::fever
