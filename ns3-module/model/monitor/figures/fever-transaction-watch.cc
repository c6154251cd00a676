#include "fever-transaction-watch.h"

#include "fever-histogram.h"

#include <algorithm>
#include <cmath>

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

// Cut time into slots of one spacing. A block then has one wait in each of some consecutive slots,
// at the same offset in each. So counting finds a rank's slot, and the offsets order that slot.
std::vector<Duration>
TransactionWatch::PercentilesOf(const Waits& waits) const
{
    struct Ladder
    {
        long double offset;
        Int128 firstSlot;
        Int128 endSlot;
        LikeBlocks like;
    };

    const long double spacing = m_arrivals.Spacing();
    std::vector<Ladder> ladders;
    std::map<Int128, Int128> changes; // By slot: its waits, less those of the slot before.
    for (const auto& [key, like] : waits.batches)
    {
        const auto shortest = static_cast<long double>(like.shortestWait.ns);
        const long double slot = std::floor(shortest / spacing);
        const auto first = static_cast<Int128>(slot);
        ladders.push_back({shortest - slot * spacing, first, first + key.second, like});
        changes[first] += like.blocks;
        changes[first + key.second] -= like.blocks;
    }
    std::sort(ladders.begin(), ladders.end(), [](const Ladder& a, const Ladder& b) {
        return a.offset < b.offset;
    });
    // The wait that has `before` others ahead of it in its slot.
    const auto waitIn = [&](Int128 slot, Int128 before) {
        const auto ladder = std::find_if(ladders.begin(), ladders.end(), [&](const Ladder& one) {
            return one.firstSlot <= slot && slot < one.endSlot && (before -= one.like.blocks) < 0;
        });
        const auto rungs = static_cast<long double>(slot - ladder->firstSlot);
        const auto more = static_cast<Int128>(std::ceil(rungs * 1e9L / m_arrivals.rate));
        return std::min(ladder->like.shortestWait + Duration::Nanos(more), waits.longest);
    };

    std::vector<Duration> percentiles;
    auto from = changes.begin();
    Int128 perSlot = from->second;
    Int128 earlier = 0; // The waits in the slots before `from`.
    for (int percent = 0; percent < 100; ++percent)
    {
        const Int128 before = std::max<Int128>((waits.count * percent + 99) / 100 - 1, 0);
        while (before - earlier >= perSlot * (std::next(from)->first - from->first))
        {
            earlier += perSlot * (std::next(from)->first - from->first);
            perSlot += (++from)->second;
        }
        percentiles.push_back(
            waitIn(from->first + (before - earlier) / perSlot, (before - earlier) % perSlot));
    }
    percentiles.push_back(waits.longest);
    return percentiles;
}

TransactionLatency
TransactionWatch::FiguresOf(const Waits& waits, const std::vector<Duration>& percentiles)
{
    const long double mean = waits.sum / static_cast<long double>(waits.count);
    return {Duration::Nanos(static_cast<Int128>(mean + 0.5L)),
            percentiles[50],
            percentiles[99],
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
    summary.txPercentiles = PercentilesOf(m_committed);
    const TransactionLatency& shown =
        summary.txLatency.emplace(FiguresOf(m_committed, summary.txPercentiles));

    // Each transaction of the backlog will wait at least as long as it has so far.
    Waits all = m_committed;
    Add(all, end, m_next, arrived);
    const TransactionLatency withBacklog = FiguresOf(all, PercentilesOf(all));
    const auto exceeds = [](Duration a, Duration b) { return a > b + b / 1000; };
    backlog.flattersLatency =
        exceeds(withBacklog.mean, shown.mean) || exceeds(withBacklog.p50, shown.p50) ||
        exceeds(withBacklog.p99, shown.p99) || exceeds(withBacklog.max, shown.max);
}

} // namespace ns3::fever
