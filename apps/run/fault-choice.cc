#include "fault-choice.h"

#include "streams.h"
#include "testbed.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-monitor.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Picked nodes are never faulty already.
class FaultChooser
{
  public:
    FaultChooser(const Scenario& scenario, const Observer& observer)
        : m_scenario(scenario),
          m_ticksOnly{nullptr, observer.onTick},
          m_taken(scenario.protocol.nodes)
    {
        for (const NodeId node : DiskLosersOf(scenario))
        {
            m_taken[node] = true;
        }
    }

    std::vector<Fault> Choose()
    {
        const std::vector<FaultSettings>& all = m_scenario.faults;
        std::vector<const FaultSettings*> adaptive;
        for (const FaultSettings& fault : all)
        {
            Add(fault, fault.nodes.value_or(std::vector<NodeId>()));
        }
        for (std::size_t i = 0; i < all.size(); ++i)
        {
            if (all[i].pick == "random")
            {
                PickAtRandom(all[i], FAULT_STREAMS + static_cast<int64_t>(i));
            }
            else if (all[i].count > 0U)
            {
                adaptive.push_back(&all[i]);
            }
        }
        std::stable_sort(adaptive.begin(), adaptive.end(), [](const auto* a, const auto* b) {
            return a->start < b->start;
        });
        for (const FaultSettings* fault : adaptive)
        {
            PickNextLeaders(*fault);
        }
        return m_faults;
    }

  private:
    void Add(const FaultSettings& fault, const std::vector<NodeId>& nodes)
    {
        BehaviourOptions options = fault.options;
        if (Behaviours().Get(fault.behaviour).takesTargets)
        {
            options.accomplices = nodes;
        }
        for (const NodeId node : nodes)
        {
            m_faults.push_back({node,
                                fault.behaviour,
                                fault.start,
                                fault.end.value_or(GlobalTime::Never()),
                                options});
            m_taken[node] = true;
        }
    }

    /// Takes candidates from `next`, passing over faulty ones, until the fault has its count of
    /// nodes.
    void Pick(const FaultSettings& fault, const std::function<NodeId()>& next)
    {
        std::vector<NodeId> nodes;
        while (nodes.size() < fault.count.value_or(0))
        {
            if (const NodeId node = next(); !m_taken[node])
            {
                m_taken[node] = true;
                nodes.push_back(node);
            }
        }
        Add(fault, nodes);
    }

    void PickAtRandom(const FaultSettings& fault, int64_t stream)
    {
        SeedSimulator(m_scenario.seed);
        const auto draws = CreateObject<UniformRandomVariable>();
        draws->SetStream(stream);
        Pick(fault, [&] { return draws->GetInteger(0, m_scenario.protocol.nodes - 1); });
    }

    /**
     * The checks must know from time 0 who will be faulty. A fault changes nothing before it
     * starts, so a rehearsal up to that moment shows who the leaders will then be.
     */
    void PickNextLeaders(const FaultSettings& fault)
    {
        const GlobalTime end =
            std::min(fault.start + Duration::Nanos(1), GlobalTime::At(m_scenario.duration));
        std::optional<LeaderSchedule> leaders;
        View view = 0;
        {
            Testbed rehearsal(m_scenario, m_faults, end, m_ticksOnly);
            const Committee& committee = rehearsal.Run();
            leaders.emplace(committee.GetLeaders());
            view = std::max<View>(committee.GetMonitor().HighestView(), 0);
        }
        const auto pickFrom = [&](View first) {
            int64_t turn = first / m_scenario.protocol.k;
            Pick(fault, [&] { return leaders->OfTurn(turn++); });
        };
        if (fault.pick != "next-qc" &&
            Pacemakers().Get(m_scenario.protocol.pacemaker).keepsFeversLemmas)
        {
            pickFrom(view);
            return;
        }

        // That view may never get its QC, and a fault on its leader would then be wasted.
        view = NextQc(fault.start, std::nullopt).value_or(view);
        const auto before = std::pair(m_faults, m_taken);
        pickFrom(view);
        // Faulty relays can keep everyone in an earlier view for long enough to finish it.
        if (const std::optional<View> earlier = NextQc(fault.start, view);
            earlier && *earlier < view)
        {
            std::tie(m_faults, m_taken) = before;
            pickFrom(*earlier);
        }
    }

    /**
     * The view of a correct leader's first QC from `start` on, with the faults chosen so far. It
     * looks no further once a correct node has gone past the view `last`.
     */
    std::optional<View> NextQc(GlobalTime start, std::optional<View> last) const
    {
        std::optional<View> found;
        bool done = false;
        const auto watch = [&](const Event& event) {
            if (done || event.time < start)
            {
                return;
            }
            if (const auto* qc = std::get_if<QcFormed>(&event.what); qc && !m_taken[event.node])
            {
                found = qc->block.view;
            }
            const auto* entered = std::get_if<Entered>(&event.what);
            done = found || (entered && last && entered->view > *last && !m_taken[event.node]);
        };
        const Observer observer{watch, m_ticksOnly.onTick, nullptr, [&] { return done; }};
        Testbed(m_scenario, m_faults, GlobalTime::At(m_scenario.duration), observer).Run();
        return found;
    }

    const Scenario& m_scenario;
    Observer m_ticksOnly;
    std::vector<bool> m_taken;
    std::vector<Fault> m_faults;
};

} // namespace

std::vector<Fault>
ChooseFaults(const Scenario& scenario, const Observer& observer)
{
    return FaultChooser(scenario, observer).Choose();
}

} // namespace ns3::fever
