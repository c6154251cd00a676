#pragma once

#include "fever-load-watch.h"
#include "fever-pause-watch.h"
#include "fever-stall-witness.h"

#include "ns3/fever-chain-watch.h"
#include "ns3/fever-transaction-watch.h"

namespace ns3::fever
{

/// Judges the run's outcome, with its cause and a remedy, and measures how long transactions wait.
/// doc/outcomes.md has the rules.
class OutcomeWatch
{
  public:
    OutcomeWatch(const Terms& terms, const ChainWatch& chain);

    /// Call it before an event that changes a view, a clock or a window, or commits a block.
    void AdvanceTo(GlobalTime time)
    {
        if (time > m_pauses.StallsAt() && !m_presentStall)
        {
            NoteStall();
        }
    }

    StallWitness& Witness()
    {
        return m_witness;
    }

    const PauseWatch& Pauses() const
    {
        return m_pauses;
    }

    /// While there is a queue of transactions, proposals' delays show what limits the chain.
    void OnProposalArrived(GlobalTime time, const Received& received)
    {
        if (m_load && m_load->HasQueue())
        {
            m_load->OnProposalArrived(time, received);
        }
    }

    void OnFirstEntry(GlobalTime time);
    void OnWindow(GlobalTime time, const WindowChanged& window);
    /// A block is committed for the first time.
    void OnNewBlock(GlobalTime time, const Committed& commit, std::optional<GlobalTime> proposed);

    /// Whether a correct node lacks a block that is too old to be on its way.
    bool IsAnyNodeBehind(GlobalTime now) const;
    /// Fills in the figures of transactions and stalls.
    void AddFigures(GlobalTime end, Summary& summary) const;
    /// `summary` has its figures and checks. `messageWasDropped` says that a window dropped a
    /// message which the pacemaker never sends again.
    ChainOutcome Judge(GlobalTime end, const Summary& summary, bool messageWasDropped) const;

  private:
    struct PastStall
    {
        Duration length;
        StallFacts facts;
    };

    void NoteStall();
    /// Whether a correct node lacks a block that it has had time to fetch.
    bool HasLaggard(GlobalTime now) const;
    /// The outcome of a run that does not end in a stall. `facts` describe its end.
    ChainOutcome JudgeUnstalled(GlobalTime end,
                                const StallFacts& facts,
                                const Summary& summary) const;
    /// Why it is too soon to say that the chain commits; empty if it does.
    std::string WhyTooSoonToTell(GlobalTime end) const;
    ChainOutcome Undecided(GlobalTime end,
                           const std::string& why,
                           const StallFacts& facts,
                           const Summary& summary) const;
    ChainOutcome Overloaded(const LoadWatch::Judgement& load, const StallFacts& facts) const;
    std::string LiveInWords(GlobalTime end, const Summary& summary, bool draining) const;
    std::string LagInWords(GlobalTime end, const Summary& summary) const;

    const Terms& m_terms;
    const ChainWatch& m_chain;
    PauseWatch m_pauses;
    StallWitness m_witness;
    // Both are null if there are always enough transactions.
    std::optional<TransactionWatch> m_transactions;
    std::optional<LoadWatch> m_load;

    int m_openRestarts = 0;
    bool m_lastWasRestart = false;            ///< Whether the last outage to change was one.
    std::optional<StallFacts> m_presentStall; ///< As it was when the pause became a stall.
    std::optional<PastStall> m_pastStall;     ///< The longest that has ended.
};

} // namespace ns3::fever
