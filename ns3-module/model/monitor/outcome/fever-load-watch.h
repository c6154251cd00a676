#pragma once

#include "ns3/fever-event.h"
#include "ns3/fever-terms.h"

#include <deque>

namespace ns3::fever
{

/**
 * Judges whether the chain commits transactions as fast as they arrive, or is `overloaded`.
 *
 * It follows the *queue*: the transactions that had arrived when a block was proposed, and did not
 * fit in. A faulty leader's turn fills the queue and the other turns drain it. So the queue is
 * compared at like moments: whole rounds of leaders apart, or at the ends of repeating outages.
 */
class LoadWatch
{
  public:
    enum class Trend
    {
        KEEPING_UP,
        DRAINING,
        GROWING,
        TOO_SOON, ///< The queue is long, and has not been followed for a round of leaders.
    };

    /// What takes most of the time of most proposals, while there is a queue.
    enum class Bottleneck
    {
        NONE,
        LINKS,
        PROCESSORS,
    };

    /// What the queue is doing.
    struct Judgement
    {
        Trend trend = Trend::KEEPING_UP;
        double capacity = 0;        ///< If it is growing: the transactions committed a second.
        bool withOutages = false;   ///< Whether that capacity is over outages too.
        bool withoutPauses = false; ///< Whether it leaves out faulty leaders' turns.
    };

    LoadWatch(const Terms& terms, Arrivals arrivals);

    /// A block is committed for the first time. The chain then holds `transactions`.
    void OnNewBlock(GlobalTime time, GlobalTime proposed, View view, Int128 transactions);
    void OnOutageBegins();
    void OnOutageEnds(GlobalTime time);

    bool HasQueue() const
    {
        return m_lastBlock.queue > 0;
    }

    /// Call it while there is a queue. The parts of the delay show the bottleneck.
    void OnProposalArrived(GlobalTime time, const Received& received);

    Bottleneck GetBottleneck() const;
    /// `outagesGoOn`: whether more outages are planned after `end`.
    Judgement Judge(GlobalTime end, bool outagesGoOn) const;
    /// The rounds, and the views, that a longer run should have for the trend to show.
    Int128 RoundsToJudge() const;
    Int128 ViewsToJudge() const;

  private:
    struct Sample
    {
        GlobalTime time;
        View view = NO_VIEW;
        Int128 queue = 0;
    };

    /// How the queue changed from each block to the next, where no leader failed in between.
    struct SteadyViews
    {
        uint64_t blocks = 0;
        Duration time;
        Int128 growth = 0;
    };

    void NoteFaultsUpTo(GlobalTime time);
    void OnQueueEmptied(GlobalTime time);
    Judgement Growing(Int128 growth, Duration time) const;
    Judgement JudgeRounds() const;
    Judgement JudgeBacklog(GlobalTime end) const;
    Judgement JudgePartOfARound(GlobalTime end) const;

    Arrivals m_arrivals;
    View m_roundViews;
    Duration m_gamma;
    Int128 m_blockTxs;
    std::size_t m_fewestRounds;
    /// The coming moments at which a fault begins (1) or ends (-1), the latest first.
    std::vector<std::pair<GlobalTime, int>> m_faultChanges;
    int m_activeFaults = 0;

    Sample m_lastBlock;
    Int128 m_transactions = 0;
    Int128 m_peakQueue = 0; ///< Since it was last empty.
    Int128 m_longestQueueCleared = 0;
    /// The backlog also counts blocks that are not committed yet, which the queue cannot see.
    Sample m_peakBacklog;
    Int128 m_largestBacklogCleared = 0;

    // Since the queue was last empty.
    std::optional<Sample> m_firstOutageEnd;
    Sample m_lastOutageEnd;
    std::array<uint64_t, 3> m_proposalsByBottleneck{};
    // Since the queue was last empty, an outage ended or the faults changed, whichever was latest.
    GlobalTime m_calmFrom;
    Sample m_firstRound;
    std::deque<Sample> m_rounds; ///< The latest few samples, each a round after the one before.
    SteadyViews m_steady;
};

} // namespace ns3::fever
