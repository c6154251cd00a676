#pragma once

#include "ns3/fever-arrivals.h"
#include "ns3/fever-step.h"
#include "ns3/fever-summary.h"

#include <map>

namespace ns3::fever
{

/**
 * Measures `tx_latency` and the backlog: how long transactions wait, from their arrival to their
 * first commit.
 *
 * Transactions arrive evenly, so each in a block has waited one spacing longer than the next. A
 * block is therefore kept as its shortest wait and its size, and like blocks share an entry.
 */
class TransactionWatch
{
  public:
    explicit TransactionWatch(Arrivals arrivals);

    /// A block is committed for the first time.
    void OnNewBlock(GlobalTime time, const Committed& commit);
    /// Fills in the transactions' latency and the backlog.
    void AddFigures(GlobalTime end, Summary& summary) const;

  private:
    /// Blocks with equally many transactions, whose newest waited within 0.025% of each other.
    struct LikeBlocks
    {
        Duration shortestWait;
        Int128 blocks = 0;
    };

    struct Waits
    {
        /// By the histogram's bucket of the shortest wait, and the number of transactions.
        std::map<std::pair<std::size_t, Int128>, LikeBlocks> batches;
        Int128 count = 0;
        long double sum = 0;
        Duration longest;
    };

    /// Adds the waits until `time` of the transactions from `first` up to but not including `end`.
    void Add(Waits& waits, GlobalTime time, Int128 first, Int128 end) const;
    /// From 0 to 100, by nearest rank. There must be a wait.
    std::vector<Duration> PercentilesOf(const Waits& waits) const;
    static TransactionLatency FiguresOf(const Waits& waits,
                                        const std::vector<Duration>& percentiles);

    Arrivals m_arrivals;
    Waits m_committed;
    Int128 m_next = 0; ///< The first transaction that is not committed.
};

} // namespace ns3::fever
