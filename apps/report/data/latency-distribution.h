#pragma once

#include "stored-run.h"

namespace ns3::fever
{

/// The latency of the transactions that some runs committed, all taken together.
class LatencyDistribution
{
  public:
    /// False, with nothing added, if the run measured a latency but did not store its percentiles.
    bool Add(const StoredRun& run);

    /// In seconds, from 0 to 100; empty if no transaction was committed. Each is the latency of a
    /// real transaction, at most one percentile above the true one. For one run it is exact.
    std::vector<double> Percentiles() const;

    /// The share of the transactions that arrived and were never committed.
    double BacklogShare() const;
    /// Whether the latencies look better for leaving those out.
    bool IsUnderstated() const;

  private:
    struct Sample
    {
        double transactions;
        std::vector<double> percentiles;
    };

    std::vector<Sample> m_samples;
    double m_committed = 0;
    double m_backlog = 0;
    bool m_understated = false;
};

} // namespace ns3::fever
