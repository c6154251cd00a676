#include "referee.h"

#include "adversary.h"
#include "run/simulation.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-commit-watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// Follows one run: it counts what the run reached, and ends the run once it has shown enough.
class Referee
{
  public:
    explicit Referee(const Trial& trial)
        : m_trial(trial),
          m_protocol(trial.scenario.protocol),
          m_calm(CalmFrom(trial.scenario).value_or(GlobalTime::Never())),
          m_correct(m_protocol.nodes),
          m_thinLinks(!trial.scenario.network.overrides.empty()),
          m_commits(CommitLimit(trial.scenario), 2 * m_protocol.delta)
    {
    }

    void OnEvent(const Event& event)
    {
        std::visit([&](const auto& what) { On(event, what); }, event.what);
    }

    Outcome Finish(const Summary& summary)
    {
        const bool lemmas = Pacemakers().Get(m_protocol.pacemaker).keepsFeversLemmas;
        const bool assumed = Assumed(summary);
        m_outcome.failure = FirstFailure(summary);
        m_outcome.chain = NameOf(summary.outcome.state) + (". " + summary.outcome.cause);
        m_outcome.counts["qcs"] = summary.qcs;
        m_outcome.counts["commits"] = summary.commits;
        m_outcome.counts["forks_attempted"] = m_forkedViews.size();
        m_outcome.counts["thin_catch_ups"] = m_thinLinks && m_fetched && m_commitSinceCalm ? 1 : 0;
        if (!assumed)
        {
            const char* const sort =
                MissedDeltaOnThinLinks(summary) ? "thin_links" : "outside_assumptions";
            m_outcome.counts[sort] = m_outcome.failure ? 0 : 1;
            NoteExcuses(summary);
            return m_outcome;
        }
        m_outcome.counts["recoveries"] = summary.recoveries.size();
        m_outcome.counts["without_qc"] = m_qcSinceCalm ? 0 : 1;
        m_outcome.counts["without_commit"] = m_commitSinceCalm ? 0 : 1;
        m_outcome.counts["fully_judged"] = m_qcSinceCalm && m_commitSinceCalm ? 1 : 0;
        Approach("commit_progress", m_commits.LargestShare());
        Approach("progress", m_longestWait, summary.progressBound);
        if (lemmas)
        {
            m_outcome.counts["turns_judged"] = summary.turnsJudged;
            NoteFeversBounds(summary);
        }
        return m_outcome;
    }

    /// Whether the run has shown all that its trial asks.
    bool HasSeenEnough() const
    {
        return m_seenEnough;
    }

  private:
    template <typename What>
    void On(const Event& /*event*/, const What& /*what*/)
    {
    }

    void On(const Event& event, const Started& started)
    {
        m_correct[event.node] = !started.faulty;
        if (!started.faulty)
        {
            m_commits.AddCorrectNode(event.node);
        }
    }

    void On(const Event& event, const WindowChanged& window)
    {
        m_openWindows += window.open ? 1 : -1;
        m_waitingSince = event.time;
        m_commits.OnDisturbed(event.time);
    }

    void On(const Event& event, const Entered& entered)
    {
        if (!m_correct[event.node] || entered.view <= m_highestView)
        {
            return;
        }
        m_waitingSince = m_highestView == NO_VIEW ? event.time : m_waitingSince;
        m_highestView = entered.view;
        if (event.time < m_calm)
        {
            m_viewAtCalm = entered.view;
        }
        // A thin link is given longer. Some pairs of pacemaker and core never get three QCs in a
        // row.
        if ((!m_thinLinks && m_commits.Overdue(event.time)) ||
            (HasLasted(4 * m_protocol.nodes) && m_qcSinceCalm && !m_commits.IsOwed()))
        {
            Stop();
        }
    }

    void On(const Event& /*event*/, const Proposed& proposed)
    {
        const BlockId& block = proposed.block;
        if (m_proposed.try_emplace(block.view, block.hash).first->second != block.hash)
        {
            m_forkedViews.insert(block.view);
        }
    }

    void On(const Event& event, const QcFormed& qc)
    {
        const BlockId& block = qc.block;
        m_outcome.counts["branches_certified"] += block.height <= m_certified.height ? 1 : 0;
        m_outcome.counts["views_skipped"] += std::max<View>(block.view - m_certified.view - 1, 0);
        m_certified = block.view > m_certified.view ? block : m_certified;
        if (!m_correct[event.node] || m_openWindows > 0)
        {
            return;
        }
        m_longestWait = std::max(m_longestWait, event.time - m_waitingSince);
        m_waitingSince = event.time;
        m_qcSinceCalm = m_qcSinceCalm || event.time >= m_calm || m_calm == GlobalTime::Never();
        if (m_commits.OnQc(event.time, block))
        {
            m_endsOnceDebtIsSettled = HasLasted(0);
        }
    }

    void On(const Event& event, const Committed& commit)
    {
        if (m_correct[event.node] &&
            m_commits.OnCommitted(event.time, event.node, commit.block.height))
        {
            m_commitSinceCalm = m_commitSinceCalm || m_qcSinceCalm;
            if (m_endsOnceDebtIsSettled)
            {
                Stop();
            }
        }
    }

    void On(const Event& event, const Sent& sent)
    {
        if (m_correct[event.node] && sent.code == MessageType::FETCH)
        {
            m_outcome.counts["fetches"] += 1;
            m_fetched = true;
        }
    }

    void On(const Event& event, const Received& received)
    {
        if (received.code == MessageType::BLOCKS)
        {
            m_commits.OnReply(event.time, event.node);
        }
    }

    /// Whether the trial's turns, and this many more, have passed since the calm began.
    bool HasLasted(uint32_t more) const
    {
        return m_trial.turns &&
               m_highestView - m_viewAtCalm > View{*m_trial.turns + more} * m_protocol.k;
    }

    void Stop()
    {
        m_seenEnough = m_trial.turns.has_value();
    }

    /// Whether every assumption that some guarantee needs held.
    static bool Assumed(const Summary& summary)
    {
        return std::ranges::all_of(summary.checks, [&summary](const Check& check) {
            return summary.Excuses(check).empty();
        });
    }

    void NoteExcuses(const Summary& summary)
    {
        for (const Check& check : summary.checks)
        {
            for (const std::string& assumption : summary.Excuses(check))
            {
                m_outcome.counts["broken." + assumption] = 1;
                if (check.guarantee && check.verdict.status == Status::VIOLATED)
                {
                    m_outcome.counts["excused." + check.name] = 1;
                }
            }
        }
    }

    /// Whether Δ was missed on a thin link, with few enough faults for catch_up to be judged.
    bool MissedDeltaOnThinLinks(const Summary& summary) const
    {
        return m_thinLinks && summary.VerdictOf("faults").status == Status::HELD &&
               summary.VerdictOf("delay_bound").status == Status::VIOLATED;
    }

    static std::optional<Failure> FirstFailure(const Summary& summary)
    {
        for (const Check& check : summary.checks)
        {
            if (check.guarantee && check.verdict.status == Status::VIOLATED &&
                summary.Excuses(check).empty())
            {
                return Failure{check.name, check.verdict.time, check.verdict.detail};
            }
        }
        return std::nullopt;
    }

    void Approach(const std::string& bound, Duration value, Duration limit)
    {
        Approach(bound, value.InSeconds() / limit.InSeconds());
    }

    void Approach(const std::string& bound, double share)
    {
        double& closest = m_outcome.approaches[bound];
        closest = std::max(closest, share);
    }

    void NoteFeversBounds(const Summary& summary)
    {
        Approach("clock_gap", summary.maxGap.value_or(Duration{}), m_protocol.gamma);
        for (const Recovery& recovery : summary.recoveries)
        {
            if (recovery.latency)
            {
                Approach("latency_bound", *recovery.latency, recovery.latencyBound);
                Approach("word_bound",
                         static_cast<double>(recovery.pacemakerMessages) /
                             static_cast<double>(recovery.wordBound));
            }
        }
    }

    const Trial& m_trial;
    bool m_seenEnough = false;
    const ProtocolSettings& m_protocol;
    GlobalTime m_calm;
    std::vector<bool> m_correct;
    bool m_thinLinks; ///< Whether some nodes have access links of their own.
    bool m_fetched = false;
    int m_openWindows = 0;
    View m_highestView = NO_VIEW;
    View m_viewAtCalm = NO_VIEW;
    bool m_qcSinceCalm = false;
    bool m_commitSinceCalm = false;
    bool m_endsOnceDebtIsSettled = false;

    CommitWatch m_commits;
    GlobalTime m_waitingSince;
    Duration m_longestWait;

    std::map<View, Hash> m_proposed;
    std::set<View> m_forkedViews;
    BlockId m_certified; ///< In the highest view.
    Outcome m_outcome;
};

void
CountSorts(const Scenario& scenario, Outcome& outcome)
{
    outcome.counts["pacemaker." + scenario.protocol.pacemaker] = 1;
    outcome.counts["core." + scenario.protocol.core] = 1;
    outcome.counts["transport." + scenario.network.transport] = 1;
    outcome.counts[fmt::format("nodes.{}", scenario.protocol.nodes)] = 1;
    for (const FaultSettings& fault : scenario.faults)
    {
        outcome.counts["behaviour." + fault.behaviour] = 1;
    }
    for (const Window& window : scenario.windows)
    {
        outcome.counts["window." + std::string(NameOf(window.kind))] = 1;
    }
}

} // namespace

Outcome
Judge(const Trial& trial)
{
    Referee referee(trial);
    const Summary summary = Simulate(trial.scenario,
                                     {[&referee](const Event& event) { referee.OnEvent(event); },
                                      nullptr,
                                      nullptr,
                                      [&referee] { return referee.HasSeenEnough(); }});
    Outcome outcome = referee.Finish(summary);
    CountSorts(trial.scenario, outcome);
    return outcome;
}

} // namespace ns3::fever
