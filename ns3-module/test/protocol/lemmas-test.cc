// The paper's lemmas, each over many random executions, judged here without the monitor's help.

#include "random-execution.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr uint64_t SCHEDULES = 300;

/// Clocks share one rate, so the gap changes only when one is forwarded, on entering a view.
Duration
LargestGap(const RandomExecution& run)
{
    Duration largest;
    for (const RandomExecution::Entry& entry : run.entries)
    {
        largest = std::max(largest, entry.clocks[0] - entry.clocks[run.p.t]);
    }
    return largest;
}

/// t* - GST
Duration
LatencyOf(const RandomExecution& run)
{
    GlobalTime first = GlobalTime::Never();
    for (const auto& [view, time] : run.qcFormed)
    {
        first = time > run.adversary.gst ? std::min(first, time) : first;
    }
    return first - run.adversary.gst;
}

TEST(Lemma1, TPlusOneCorrectClocksStayWithinGammaOfTheMostAdvanced)
{
    int nearlyTight = 0;
    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        const RandomExecution run(Adversary::Draw(seed));
        EXPECT_LE(LargestGap(run), run.p.gamma) << "seed " << seed;
        nearlyTight += LargestGap(run) > run.p.gamma - 200_ms ? 1 : 0;
    }
    EXPECT_GT(nearlyTight, SCHEDULES / 2) << "the schedules do not press on the bound";
}

TEST(Lemma1, NeedsTheInitialCondition)
{
    Adversary adversary = Adversary::Draw(1);
    adversary.behind.assign(adversary.parameters.n, 2 * adversary.parameters.gamma);
    adversary.faulty.assign(adversary.parameters.n, false);
    adversary.behind[0] = {};
    EXPECT_EQ(LargestGap(RandomExecution(adversary)), 2 * adversary.parameters.gamma);
}

TEST(Lemma2, NoInitialViewIsSkippedAndNoClockIsAheadOfItsFirstEntry)
{
    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        const RandomExecution run(Adversary::Draw(seed));
        ASSERT_NE(run.FirstEntry(run.p.k), nullptr) << "seed " << seed;
        for (View v = 0; const RandomExecution::Entry* first = run.FirstEntry(v); v += run.p.k)
        {
            EXPECT_EQ(first->view, v) << "seed " << seed;
            EXPECT_EQ(first->clocks[0], LocalTime::At(v * run.p.gamma)) << "seed " << seed;
            const RandomExecution::Entry* later = run.FirstEntry(v + 1);
            EXPECT_TRUE(later == nullptr || later->time > first->time) << "seed " << seed;
        }
    }
}

TEST(Lemma3, ATurnEndsAtItsTimeoutOrAsItsQcsDictate)
{
    int byTimeout = 0;
    int byEarlierQc = 0;
    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        const RandomExecution run(Adversary::Draw(seed));
        const View k = run.p.k;
        for (View v = 0; const RandomExecution::Entry* next = run.FirstEntry(v + k); v += k)
        {
            const GlobalTime timeout = run.FirstEntry(v)->time + k * run.p.gamma;
            GlobalTime expected = timeout;
            for (auto qc = run.qcSeen.lower_bound(v); qc != run.qcSeen.lower_bound(v + k); ++qc)
            {
                for (const auto& [node, seen] : qc->second)
                {
                    expected = std::min(expected, seen + (k - 1 - (qc->first - v)) * run.p.gamma);
                }
            }
            EXPECT_EQ(next->time, expected) << "seed " << seed << ", view " << v;
            byTimeout += expected == timeout ? 1 : 0;
            byEarlierQc += expected < timeout && !run.qcSeen.contains(v + k - 1) ? 1 : 0;
        }
    }
    EXPECT_GT(byTimeout, 0);
    EXPECT_GT(byEarlierQc, 0);
}

/// The turns that Lemma 4 speaks of, and those of them in which it fails.
std::pair<int, int>
JudgeLemma4(const RandomExecution& run)
{
    const Parameters& p = run.p;
    int turns = 0;
    int failures = 0;
    for (View v = 0; const RandomExecution::Entry* next = run.FirstEntry(v + p.k); v += p.k)
    {
        const GlobalTime start = run.FirstEntry(v)->time;
        if (start < run.adversary.gst || run.adversary.faulty[run.leaders->OfTurn(v / p.k)])
        {
            continue;
        }
        ++turns;
        for (View j = 0; j < p.k - 2; ++j)
        {
            // A quick quorum can end the turn before a slow node sees the QC, so each node is held
            // to the time that the proof gives.
            const GlobalTime due = start + p.gamma + 2 * p.delta + (j + 1) * p.gamma;
            const bool formed = run.qcFormed.contains(v + j) && run.qcFormed.at(v + j) < next->time;
            const auto inTime = [due](const auto& seen) { return seen.second <= due; };
            const bool seenByAll =
                formed && (due >= run.end || std::ranges::count_if(run.qcSeen.at(v + j), inTime) ==
                                                 p.n - run.adversary.F());
            failures += seenByAll ? 0 : 1;
        }
    }
    return {turns, failures};
}

TEST(Lemma4, ACorrectLeaderAfterGstFormsKMinusTwoQcs)
{
    int judged = 0;
    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        Adversary adversary = Adversary::Draw(seed);
        adversary.leaderSeed = seed % 2 == 0 ? std::optional(seed) : std::nullopt;
        const auto [turns, failures] = JudgeLemma4(RandomExecution(adversary));
        EXPECT_EQ(failures, 0) << "seed " << seed << ", of " << turns << " turns";
        judged += turns;
    }
    EXPECT_GE(judged, SCHEDULES) << "a turn a schedule, at least";
}

TEST(Lemma4, NeedsGammaToCoverAView)
{
    int failures = 0;
    for (uint64_t seed = 0; seed < 20; ++seed)
    {
        Adversary adversary = Adversary::Draw(seed);
        adversary.smallDelta = 2 * adversary.parameters.gamma;
        failures += JudgeLemma4(RandomExecution(adversary)).second;
    }
    EXPECT_GT(failures, 0);
}

TEST(Lemma5, LatencyAndMessagesAreLinearInTheFaults)
{
    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        const RandomExecution run(Adversary::Draw(seed));
        const Parameters& p = run.p;
        const uint32_t f = run.adversary.F();
        ASSERT_LE(LatencyOf(run), p.k * (f + 3) * p.gamma) << "seed " << seed;
        const auto counted = [&](GlobalTime sent) {
            return sent > run.adversary.gst + 2 * p.delta &&
                   sent <= run.adversary.gst + LatencyOf(run);
        };
        EXPECT_LE(std::ranges::count_if(run.pacemakerSends, counted), 2 * (f + 3) * p.n)
            << "seed " << seed;
    }
}

TEST(Lemma5, WithoutFaultsLatencyFollowsTheActualDelay)
{
    // A turn needs VIEW, VC, VIEW, proposal and vote, and at most one turn is given up part-way.
    constexpr Duration SMALL_DELTA = 10_ms;

    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        Adversary adversary = Adversary::Draw(seed);
        adversary.faulty.assign(adversary.parameters.n, false);
        adversary.smallDelta = SMALL_DELTA;
        // From when t+1 nodes have begun.
        adversary.gst = adversary.gst + adversary.parameters.gamma;
        adversary.parameters.finishTurn = true;
        EXPECT_LE(LatencyOf(RandomExecution(adversary)), 10 * SMALL_DELTA) << "seed " << seed;
    }
}

TEST(HotStuffOnFever, CorrectNodesCommitOneChainAndEachTransactionOnce)
{
    std::size_t commits = 0;
    for (uint64_t seed = 0; seed < SCHEDULES; ++seed)
    {
        const RandomExecution run(Adversary::Draw(seed));
        std::map<uint64_t, Hash> blockAt;
        for (const auto& [node, chain] : run.chains)
        {
            uint64_t height = 0;
            uint64_t transactions = 0;
            for (const Committed& commit : chain)
            {
                ASSERT_EQ(commit.block.height, ++height) << "seed " << seed;
                ASSERT_EQ(commit.firstTx, transactions) << "seed " << seed;
                ASSERT_EQ(blockAt.try_emplace(height, commit.block.hash).first->second,
                          commit.block.hash);
                transactions += commit.txCount;
            }
        }
        EXPECT_EQ(run.chains.size(), run.p.n - run.adversary.F()) << "seed " << seed;
        commits += blockAt.size();
    }
    EXPECT_GT(commits, SCHEDULES);
}

} // namespace
} // namespace ns3::fever
