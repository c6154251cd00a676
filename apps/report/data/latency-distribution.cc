#include "latency-distribution.h"

#include <algorithm>

namespace ns3::fever
{

bool
LatencyDistribution::Add(const StoredRun& run)
{
    constexpr std::size_t PERCENTILES = 101;
    const bool isMeasured = run.figures.contains("tx_latency.max");
    if (run.txPercentiles.size() != (isMeasured ? PERCENTILES : 0) ||
        !run.figures.contains("outcome"))
    {
        return false;
    }
    const double backlog = NumberOf(run.figures, "backlog").value_or(0);
    m_backlog += backlog;
    m_understated = m_understated || TextOf(run.figures, "latency_understated") == "true" ||
                    (!isMeasured && backlog > 0);
    if (isMeasured)
    {
        m_samples.push_back({NumberOf(run.figures, "transactions").value_or(1), run.txPercentiles});
        m_committed += m_samples.back().transactions;
    }
    return true;
}

std::vector<double>
LatencyDistribution::Percentiles() const
{
    if (m_samples.empty())
    {
        return {};
    }
    // Each percentile of a run stands for the hundredth of its transactions that it closes.
    std::vector<std::pair<double, double>> hundredths;
    for (const Sample& sample : m_samples)
    {
        for (std::size_t i = 0; i < sample.percentiles.size(); ++i)
        {
            hundredths.emplace_back(sample.percentiles[i], i == 0 ? 0 : sample.transactions);
        }
    }
    std::ranges::sort(hundredths);
    std::vector<double> percentiles;
    double reached = 0;
    for (const auto& [seconds, weight] : hundredths)
    {
        reached += weight;
        while (percentiles.size() < 100 &&
               reached >= static_cast<double>(percentiles.size()) * m_committed)
        {
            percentiles.push_back(seconds);
        }
    }
    percentiles.resize(101, hundredths.back().first);
    return percentiles;
}

double
LatencyDistribution::BacklogShare() const
{
    return m_backlog > 0 ? m_backlog / (m_backlog + m_committed) : 0;
}

bool
LatencyDistribution::IsUnderstated() const
{
    return m_understated;
}

} // namespace ns3::fever
