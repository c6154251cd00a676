#include "fever-transaction-watch.h"

#include "fever-histogram.h"

#include <algorithm>

namespace ns3::fever
{

TransactionWatch::TransactionWatch(Arrivals arrivals)
    : m_arrivals(arrivals)
{
}

void
TransactionWatch::OnNewBlock(GlobalTime time, const Committed& commit)
{
    const Int128 end = Int128{commit.firstTx} + commit.txCount;
    // A faulty leader could make up transactions that have not arrived. Those have no wait.
    Add(m_committed,
        time,
        std::max<Int128>(m_next, commit.firstTx),
        std::min(end, m_arrivals.By(time)));
    m_next = std::max(m_next, end);
}

void
TransactionWatch::Add(Waits& waits, GlobalTime time, Int128 first, Int128 end) const
{
    if (end <= first)
    {
        return;
    }
    const Duration shortest = std::max(time - m_arrivals.TimeOf(end - 1), Duration{});
    const Duration longest = std::max(time - m_arrivals.TimeOf(first), Duration{});
    LikeBlocks& like = waits.batches[{Histogram::BucketOf(shortest), end - first}];
    like.shortestWait = std::max(like.shortestWait, shortest);
    ++like.blocks;
    waits.count += end - first;
    waits.sum += static_cast<long double>(end - first) *
                 static_cast<long double>((shortest + longest).ns) / 2;
    waits.longest = std::max(waits.longest, longest);
}

Duration
TransactionWatch::Percentile(const Waits& waits, int percent) const
{
    const Int128 rank = (waits.count * percent + 99) / 100;
    const long double spacing = m_arrivals.Spacing();
    const auto waitedAtMost = [&](Duration limit) {
        Int128 count = 0;
        for (const auto& [key, like] : waits.batches)
        {
            if (like.shortestWait <= limit)
            {
                const auto room = static_cast<long double>((limit - like.shortestWait).ns);
                count +=
                    like.blocks * std::min(key.second, static_cast<Int128>(room / spacing) + 1);
            }
        }
        return count;
    };
    Duration low;
    Duration high = waits.longest;
    while (low < high)
    {
        const Duration middle = (low + high) / 2;
        if (waitedAtMost(middle) >= rank)
        {
            high = middle;
        }
        else
        {
            low = middle + Duration::Nanos(1);
        }
    }
    return high;
}

TransactionLatency
TransactionWatch::FiguresOf(const Waits& waits) const
{
    const long double mean = waits.sum / static_cast<long double>(waits.count);
    return {Duration::Nanos(static_cast<Int128>(mean + 0.5L)),
            Percentile(waits, 50),
            Percentile(waits, 99),
            waits.longest};
}

void
TransactionWatch::AddFigures(GlobalTime end, Summary& summary) const
{
    const Int128 arrived = m_arrivals.By(end);
    Backlog& backlog = summary.backlog.emplace();
    backlog.transactions = std::max<Int128>(arrived - m_next, 0);
    if (backlog.transactions > 0)
    {
        backlog.oldest = std::max(end - m_arrivals.TimeOf(m_next), Duration{});
    }
    if (m_committed.count == 0)
    {
        return;
    }
    const TransactionLatency& shown = summary.txLatency.emplace(FiguresOf(m_committed));

    // Each transaction of the backlog will wait at withBacklog as long as it has so far.
    Waits all = m_committed;
    Add(all, end, m_next, arrived);
    const TransactionLatency withBacklog = FiguresOf(all);
    const auto exceeds = [](Duration a, Duration b) { return a > b + b / 1000; };
    backlog.flattersLatency =
        exceeds(withBacklog.mean, shown.mean) || exceeds(withBacklog.p50, shown.p50) ||
        exceeds(withBacklog.p99, shown.p99) || exceeds(withBacklog.max, shown.max);
}

} // namespace ns3::fever
