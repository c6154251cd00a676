#pragma once

#include "fever-premises.h"
#include "fever-stretches.h"

#include "ns3/fever-catch-up-watch.h"
#include "ns3/fever-chain-watch.h"
#include "ns3/fever-clock-gap.h"
#include "ns3/fever-deadlines.h"
#include "ns3/fever-lemma-watch.h"
#include "ns3/fever-outcome-watch.h"
#include "ns3/fever-progress-watch.h"
#include "ns3/fever-recovery-watch.h"
#include "ns3/fever-rescue-watch.h"
#include "ns3/fever-view-time-watch.h"
#include "ns3/fever-vote-watch.h"

namespace ns3::fever
{

/// Turns the stream of events into a run's figures and verdicts.
class Monitor
{
  public:
    explicit Monitor(Premises premises);
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    void OnEvent(const Event& event);

    /// The same, for a caller that knows the kind of event.
    template <typename What>
    void OnKnownEvent(GlobalTime time, NodeId node, const What& what)
    {
        On(time, node, what);
    }

    /// Ends the run. No event may follow.
    Summary Finish(GlobalTime end);

    /// The highest view that a correct node has entered.
    View HighestView() const;

  private:
    void On(GlobalTime time, NodeId node, const Started& started);
    void On(GlobalTime time, NodeId node, const Entered& entered);
    void On(GlobalTime time, NodeId node, const Forwarded& forwarded);
    void On(GlobalTime time, NodeId node, const Proposed& proposed);
    void On(GlobalTime time, NodeId node, const QcFormed& qc);
    void On(GlobalTime time, NodeId node, const VcFormed& vc);
    void On(GlobalTime time, NodeId node, const Committed& commit);
    void On(GlobalTime time, NodeId node, const WindowChanged& window);
    void On(GlobalTime time, NodeId node, const Sent& sent);
    void On(GlobalTime time, NodeId node, const Received& received);
    void On(GlobalTime time, NodeId node, const ClockChanged& change);
    void On(GlobalTime time, NodeId node, const Skipped& skipped);
    void On(GlobalTime time, NodeId node, const SentInSkip& sent);

    /// Tells the deadlines. A restart suspends them only on the links of its node.
    void ExcuseMessages(GlobalTime time, NodeId node, const WindowChanged& window);
    /// A window has dropped a message that the pacemaker never sends again.
    void NoteLoss(GlobalTime time, NodeId node, const Sent& sent);
    /// Tells the recovery in progress how far the last correct node is behind.
    void NoteLag(GlobalTime time);
    uint32_t FaultyLeadersNow() const;

    // In fever-monitor-verdicts.cc.
    std::vector<Check> JudgeAll(GlobalTime end);
    Verdict JudgeFaults() const;
    Verdict JudgeDelays() const;
    Verdict JudgeCommitProgress(GlobalTime end) const;
    Verdict JudgeCatchUp(GlobalTime end) const;

    Premises m_premises;
    const Terms m_terms = m_premises.ToTerms();
    const Parameters& m_p = m_terms.parameters;
    const bool m_keepsFeversLemmas = m_terms.keepsFeversLemmas;
    const bool m_needsEveryMessage = m_terms.needsEveryMessage;
    std::vector<uint8_t> m_correct;
    Summary m_summary;

    std::vector<View> m_viewOf;
    View m_highestView = NO_VIEW;
    bool m_startsMidway = false; ///< Whether a correct clock reads more than 0 at the start.
    Verdict m_viewOrder = Verdict::Held("no correct node's view went down");
    std::optional<Verdict> m_lostMessage;

    Stretches m_stretches;
    Stretches m_networkStretches; ///< The same, without restarts.
    ClockGap m_gap;
    Deadlines m_withinDelta;
    ViewTimeWatch m_viewTime;
    Deadlines* m_withinViewTime = m_viewTime.GetDeadlines();
    ChainWatch m_chain;
    RecoveryWatch m_recovery;
    ProgressWatch m_progress;
    Duration m_commitLimit;
    CommitWatch m_commitProgress;
    CatchUpWatch m_catchUp;
    LemmaWatch m_lemmas;
    OutcomeWatch m_outcome;
    std::unique_ptr<RescueWatch> m_rescue; ///< Null if the pacemaker claims none.
    std::unique_ptr<VoteWatch> m_votes;    ///< Null if no node restarts.
};

} // namespace ns3::fever
