#include "support/story.h"

#include "ns3/fever-transaction-watch.h"

#include <algorithm>
#include <optional>

namespace ns3::fever
{
namespace
{

/// Transactions arrive at `rate` a second: at one a second, transaction i arrives at i+1 s.
struct Clients
{
    explicit Clients(double rate = 1)
        : watch({rate})
    {
    }

    Clients& Commit(Duration time, uint64_t first, uint32_t count)
    {
        watch.OnNewBlock(At(time), {{}, first, count});
        return *this;
    }

    /// At one a second: the first `count` are committed one by one, each after `wait`.
    Clients& CommitEach(uint64_t count, Duration wait)
    {
        for (uint64_t i = 0; i < count; ++i)
        {
            Commit((i + 1) * 1_s + wait, i, 1);
        }
        return *this;
    }

    Summary End(Duration time) const
    {
        Summary summary;
        watch.AddFigures(At(time), summary);
        return summary;
    }

    TransactionLatency Latency() const
    {
        return End(9999_s).txLatency.value_or(TransactionLatency{});
    }

    Backlog BacklogAt(Duration time) const
    {
        return End(time).backlog.value_or(Backlog{-1});
    }

    TransactionWatch watch;
};

TEST(TransactionWatch, EachTransactionWaitsFromItsOwnArrival)
{
    // They wait 1, 2, ... 200 s.
    const TransactionLatency latency = Clients().Commit(201_s, 0, 200).Latency();
    EXPECT_EQ(latency.mean, 100500_ms);
    EXPECT_EQ(latency.p50, 100_s);
    EXPECT_EQ(latency.p99, 198_s);
    EXPECT_EQ(latency.max, 200_s);
}

TEST(TransactionWatch, PercentilesAreByNearestRankOverAllBlocks)
{
    // They wait 8 and 7 s; 6 and 5 s; and 5 s.
    const TransactionLatency latency =
        Clients().Commit(9_s, 0, 2).Commit(9_s, 2, 2).Commit(10_s, 4, 1).Latency();
    EXPECT_EQ(latency.mean, 6200_ms);
    EXPECT_EQ(latency.p50, 6_s);
    EXPECT_EQ(latency.p99, 8_s);
    EXPECT_EQ(Clients().Commit(9_s, 0, 2).Latency().p50, 7_s);
}

TEST(TransactionWatch, EveryPercentileIsTheWaitOfThatRank)
{
    // Blocks of 1 to 7 overlap in their waits, and have gaps between them too.
    Clients clients(4);
    std::vector<Duration> waits;
    uint64_t next = 0;
    for (uint32_t block = 0; block < 150; ++block)
    {
        const uint32_t count = 1 + block % 7;
        const Duration time = (next + count) * 250_ms + (block * block % 89) * 37_ms;
        clients.Commit(time + (block % 50 == 0 ? 60_s : 0_s), next, count);
        for (uint32_t i = 0; i < count; ++i)
        {
            waits.push_back(time + (block % 50 == 0 ? 60_s : 0_s) - ++next * 250_ms);
        }
    }
    std::sort(waits.begin(), waits.end());
    const std::vector<Duration> percentiles = clients.End(9999_s).txPercentiles;
    ASSERT_EQ(percentiles.size(), 101);
    EXPECT_EQ(percentiles[0], waits[0]);
    for (std::size_t percent = 1; percent <= 100; ++percent)
    {
        EXPECT_EQ(percentiles[percent], waits[(waits.size() * percent + 99) / 100 - 1]) << percent;
    }
}

TEST(TransactionWatch, OnlyATransactionsFirstCommitCounts)
{
    Clients clients;
    clients.Commit(3_s, 0, 2).Commit(50_s, 0, 1).Commit(60_s, 1, 1);
    EXPECT_EQ(clients.Latency().max, 2_s);
    EXPECT_EQ(clients.BacklogAt(60_s).transactions, 58);
}

TEST(TransactionWatch, AnEmptyBlockEndsNoWait)
{
    EXPECT_EQ(Clients().Commit(3_s, 0, 2).Commit(50_s, 2, 0).Latency().max, 2_s);
    EXPECT_FALSE(Clients().Commit(50_s, 0, 0).End(50_s).txLatency);
}

TEST(TransactionWatch, TransactionsThatHaveNotArrivedHaveNoWaitAndMakeNoBacklog)
{
    Clients clients;
    clients.Commit(3_s, 0, 100);
    EXPECT_EQ(clients.Latency().mean, 1_s) << "of 2, 1 and 0 s";
    EXPECT_EQ(clients.BacklogAt(9_s).transactions, 0);
}

TEST(TransactionWatch, TheBacklogIsWhatHasArrivedAndIsNotCommitted)
{
    Clients clients;
    clients.Commit(2_s, 0, 2);
    EXPECT_EQ(clients.BacklogAt(3_s - 1_ns).transactions, 0);
    EXPECT_EQ(clients.BacklogAt(3_s - 1_ns).oldest, std::nullopt);
    EXPECT_EQ(clients.BacklogAt(7500_ms).transactions, 5);
    EXPECT_EQ(clients.BacklogAt(7500_ms).oldest, 4500_ms);
}

TEST(TransactionWatch, LatencyIsUnderstatedIfTheBacklogWouldRaiseItByOverAThousandth)
{
    // The first arrives at 10 s and waits 1 s. The second arrives at 20 s.
    Clients clients(0.1);
    clients.Commit(11_s, 0, 1);
    EXPECT_FALSE(clients.BacklogAt(21001_ms).flattersLatency);
    EXPECT_TRUE(clients.BacklogAt(21001_ms + 1_ns).flattersLatency);
}

TEST(TransactionWatch, ARiseOfTheMeanAloneOrOfTheMaximumAloneUnderstatesIt)
{
    // Nine wait 0 s and one 5 s. The backlog's 4, 3, 2, 1 and 0 s would double the mean.
    EXPECT_TRUE(Clients().CommitEach(9, 0_s).Commit(15_s, 9, 1).BacklogAt(15_s).flattersLatency);

    // All 200 wait 2 s. The oldest of the backlog arrives at 201 s.
    EXPECT_FALSE(Clients().CommitEach(200, 2_s).BacklogAt(203_s).flattersLatency);
    EXPECT_TRUE(Clients().CommitEach(200, 2_s).BacklogAt(203500_ms).flattersLatency);
}

} // namespace
} // namespace ns3::fever
