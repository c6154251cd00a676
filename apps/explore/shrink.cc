#include "shrink.h"

#include "adversary.h"
#include "judge-apart.h"
#include "scenario/scenario-file.h"
#include "support/input-error.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// The most simplifications to try. Each try is a whole run.
constexpr std::size_t MOST_TRIES = 600;

/// Takes `gone` out of a list and closes the gap in the numbers. False if that empties it.
bool
Renumber(std::vector<NodeId>& nodes, NodeId gone)
{
    const bool wasEmpty = nodes.empty();
    std::erase(nodes, gone);
    for (NodeId& node : nodes)
    {
        node -= node > gone ? 1 : 0;
    }
    return wasEmpty || !nodes.empty();
}

/// Keeps the items for which `change`, which may alter them, returns true.
template <typename T, typename Change>
void
Keep(std::vector<T>& items, Change change)
{
    std::vector<T> kept;
    for (T& item : items)
    {
        if (change(item))
        {
            kept.push_back(std::move(item));
        }
    }
    items = std::move(kept);
}

void
RemoveNode(Scenario& scenario, NodeId gone)
{
    const auto renumber = [gone](std::vector<NodeId>& nodes) { return Renumber(nodes, gone); };
    --scenario.protocol.nodes;
    Keep(scenario.clocks.overrides, [&](ClockOverride& clock) { return renumber(clock.nodes); });
    Keep(scenario.clocks.events, [&](ClockEvent& event) { return renumber(event.nodes); });
    Keep(scenario.restarts,
         [&](RestartSettings& restart) { return !restart.nodes || renumber(*restart.nodes); });
    Keep(scenario.network.overrides,
         [&](AccessOverride& access) { return renumber(access.nodes); });
    Keep(scenario.faults, [&](FaultSettings& fault) {
        return (!fault.nodes || renumber(*fault.nodes)) &&
               (!fault.options.targets || renumber(*fault.options.targets));
    });
    Keep(scenario.windows, [&](Window& window) {
        const bool grouped = !window.groups.empty();
        Keep(window.groups, renumber);
        return grouped != window.groups.empty() && renumber(window.from) && renumber(window.to);
    });
}

class Shrinker
{
  public:
    Shrinker(Trial trial, Failure failure, const ScenarioSpace& space)
        : m_best(std::move(trial)),
          m_failure(std::move(failure)),
          m_space(space),
          m_tried{WriteScenario(m_best.scenario)}
    {
    }

    Counterexample Run()
    {
        do
        {
            m_improved = false;
            ShrinkWindows();
            ShrinkFaults();
            ShrinkRestarts();
            ShrinkClocks();
            ShrinkSettings();
        } while (m_improved);

        // `run` does not stop early, so from here on neither does a trial.
        m_best.turns.reset();
        m_tried.clear();
        const Duration delta = m_best.scenario.protocol.delta;
        const Duration enough = (m_failure.time.SinceZero() / delta + 1) * delta;
        Try("duration", [&](Scenario& s) { s.duration = std::min(s.duration, enough); });
        return {m_best.scenario, m_failure};
    }

  private:
    /// Keeps the change if the result is a scenario that fails the same check.
    template <typename Change>
    bool Try(const std::string& key, Change change)
    {
        if (m_space.Fixes(key) || m_tried.size() >= MOST_TRIES)
        {
            return false;
        }
        Trial trial = m_best;
        change(trial.scenario);
        if (!m_tried.insert(WriteScenario(trial.scenario)).second)
        {
            return false;
        }
        try
        {
            trial.scenario = Reread(trial.scenario);
        }
        catch (const InputError&)
        {
            return false;
        }
        const std::optional<Failure> failure = JudgeApart(trial).failure;
        if (!failure || failure->check != m_failure.check)
        {
            return false;
        }
        m_best = std::move(trial);
        m_failure = *failure;
        m_improved = true;
        return true;
    }

    /// Tries without each item of the list that `listOf` finds in a scenario.
    template <typename ListOf>
    void TryWithoutEach(const std::string& key, ListOf listOf)
    {
        for (std::size_t i = listOf(m_best.scenario).size(); i-- > 0;)
        {
            Try(key, [&](Scenario& s) { listOf(s).erase(listOf(s).begin() + i); });
        }
    }

    /// Half of it, or failing that a rounder value; in whole Δ.
    template <typename TimeOf>
    void TryLess(const std::string& key, TimeOf timeOf)
    {
        const Duration delta = m_best.scenario.protocol.delta;
        for (const int parts : {2, 1})
        {
            Try(key, [&](Scenario& s) {
                auto& ns = timeOf(s).ns;
                ns = ns / parts / delta.ns * delta.ns;
            });
        }
    }

    void ShrinkWindows()
    {
        const std::string key = "window";
        Try(key, [](Scenario& s) { s.windows.clear(); });
        TryWithoutEach(
            key,
            [](Scenario & s) -> auto& { return s.windows; });
        for (std::size_t i = 0; i < m_best.scenario.windows.size(); ++i)
        {
            Try(key, [i](Scenario& s) { s.windows[i].worstRelease = false; });
            Try(key, [i](Scenario& s) { s.windows[i].drop = false; });
            Try(key, [i](Scenario& s) { s.windows[i].views.reset(); });
            Try(key, [i](Scenario& s) { s.windows[i].types.clear(); });
            TryLess(
                key,
                [i](Scenario & s) -> auto& { return s.windows[i].start; });
            TryLess(
                key,
                [i](Scenario & s) -> auto& { return s.windows[i].duration; });
        }
    }

    void ShrinkFaults()
    {
        const std::string key = "fault";
        TryWithoutEach(
            key,
            [](Scenario & s) -> auto& { return s.faults; });
        for (std::size_t i = 0; i < m_best.scenario.faults.size(); ++i)
        {
            Try(key, [i](Scenario& s) { s.faults[i].start = {}; });
            Try(key, [i](Scenario& s) { s.faults[i].end.reset(); });
            Try(key, [i](Scenario& s) { s.faults[i].options.delay.reset(); });
            Try(key, [i](Scenario& s) { s.faults[i].options.targets.reset(); });
            if (m_best.scenario.faults[i].options.what)
            {
                TryWithoutEach(
                    key,
                    [i](Scenario & s) -> auto& {
                        return *s.faults[i].options.what;
                    }); // NOLINT(bugprone-unchecked-optional-access)
            }
            if (m_best.scenario.faults[i].nodes)
            {
                TryWithoutEach(
                    key,
                    [i](Scenario & s) -> auto& {
                        return *s.faults[i].nodes;
                    }); // NOLINT(bugprone-unchecked-optional-access)
            }
        }
    }

    void ShrinkRestarts()
    {
        const std::string key = "restart";
        TryWithoutEach(
            key,
            [](Scenario & s) -> auto& { return s.restarts; });
        for (std::size_t i = 0; i < m_best.scenario.restarts.size(); ++i)
        {
            Try(key, [i](Scenario& s) { s.restarts[i].losesDisk = false; });
            Try(key, [i](Scenario& s) { s.restarts[i].stagger = {}; });
            TryLess(
                key,
                [i](Scenario & s) -> auto& { return s.restarts[i].down; });
            if (m_best.scenario.restarts[i].nodes)
            {
                TryWithoutEach(
                    key,
                    [i](Scenario & s) -> auto& {
                        return *s.restarts[i].nodes;
                    }); // NOLINT(bugprone-unchecked-optional-access)
            }
        }
    }

    void ShrinkClocks()
    {
        const std::string key = "clocks";
        Try(key, [](Scenario& s) { s.clocks = {}; });
        Try(key, [](Scenario& s) { s.clocks.drift = 0; });
        TryWithoutEach(
            key,
            [](Scenario & s) -> auto& { return s.clocks.overrides; });
        TryWithoutEach(
            key,
            [](Scenario & s) -> auto& { return s.clocks.events; });
    }

    void ShrinkSettings()
    {
        const ProtocolSettings usual;
        Try("network.transport", [](Scenario& s) { s.network.transport = "message"; });
        Try("network.override", [](Scenario& s) { s.network.overrides.clear(); });
        Try("network.bandwidth", [](Scenario& s) { s.network.bandwidth = 0; });
        Try("network.jitter", [](Scenario& s) { s.network.jitter = {}; });
        Try("protocol.crypto", [&](Scenario& s) { s.protocol.crypto = usual.crypto; });
        Try("protocol.leaders", [&](Scenario& s) { s.protocol.leaders = usual.leaders; });
        // Only these can have been drawn. A user's own key has its default, or is fixed.
        for (const char* key :
             {"finish_turn", "k", "clock", "retry_delay", "relays", "retransmit", "lean"})
        {
            Try(std::string("protocol.") + key, [key](Scenario& s) { s.protocol.keys.erase(key); });
        }
        Try("protocol.backoff", [](Scenario& s) {
            s.protocol.keys.erase("backoff");
            s.protocol.keys.erase("backoff_cap");
        });
        Try("workload", [](Scenario& s) { s.workload.digests = false; });
        if (m_space.NamesNodes() || m_space.Fixes("network.override"))
        {
            return;
        }
        // Three at a time keeps n = 3t+1, where quorums overlap least.
        for (const uint32_t count : {3U, 1U})
        {
            for (NodeId end = m_best.scenario.protocol.nodes; end >= count; --end)
            {
                const uint32_t n = m_best.scenario.protocol.nodes;
                if (n >= 4 + count && end <= n)
                {
                    Try("protocol.nodes", [&](Scenario& s) {
                        for (NodeId gone = end; gone-- > end - count;)
                        {
                            RemoveNode(s, gone);
                        }
                    });
                }
            }
        }
    }

    Trial m_best;
    Failure m_failure;
    const ScenarioSpace& m_space;
    std::set<std::string> m_tried;
    bool m_improved = false;
};

} // namespace

Counterexample
Shrink(const Trial& trial, const Failure& failure, const ScenarioSpace& space)
{
    return Shrinker(trial, failure, space).Run();
}

} // namespace ns3::fever
