#include "support/story.h"

#include "ns3/fever-turn-watch.h"

#include <vector>

namespace ns3::fever
{
namespace
{

/// Of four leaders in order, node 1 is faulty.
TurnWatch::Judgement
JudgeTurns(const TurnWatch& watch)
{
    return watch.Judge(LeaderSchedule(4), {true, false, true, true});
}

/// With k = 4: the turn from view `first` begins at 1 s, and has QCs for the views `qcs`.
TurnWatch
TurnWithQcs(View first, const std::vector<View>& qcs, bool synchronous = true)
{
    TurnWatch watch(4);
    watch.OnFirstEntry(At(1_s), first, synchronous);
    for (const View view : qcs)
    {
        watch.OnQc(view);
    }
    return watch;
}

/// A correct node enters `view` at 9 s.
TurnWatch::Judgement
JudgeOnEntering(View view, TurnWatch watch)
{
    watch.OnFirstEntry(At(9_s), view, true);
    return JudgeTurns(watch);
}

TEST(TurnWatch, ACorrectLeaderMustFormQcsForTheFirstKLessTwoViewsOfItsTurn)
{
    const TurnWatch::Judgement enough = JudgeOnEntering(12, TurnWithQcs(8, {8, 9}));
    EXPECT_EQ(enough.judged, 1U);
    EXPECT_FALSE(enough.failure);

    const Failure failure = JudgeOnEntering(12, TurnWithQcs(8, {8})).failure.value_or(Failure{});
    EXPECT_EQ(failure.time, At(9_s));
    EXPECT_THAT(failure.detail, testing::StartsWith("node 2 is correct, and its turn from view 8"));

    EXPECT_TRUE(JudgeOnEntering(12, TurnWithQcs(8, {7, 8})).failure);
    EXPECT_TRUE(JudgeOnEntering(12, TurnWithQcs(8, {8, 8})).failure);
}

TEST(TurnWatch, ATurnIsJudgedOnlyOnceANodeEntersALaterOne)
{
    EXPECT_EQ(JudgeOnEntering(11, TurnWithQcs(8, {})).judged, 0U);
    EXPECT_EQ(JudgeOnEntering(12, TurnWithQcs(8, {})).judged, 1U);
}

TEST(TurnWatch, AFaultyLeadersTurnIsNotJudged)
{
    const TurnWatch::Judgement judgement = JudgeOnEntering(8, TurnWithQcs(4, {}));
    EXPECT_EQ(judgement.judged, 0U);
    EXPECT_FALSE(judgement.failure);
}

TEST(TurnWatch, OnlyAWholeTurnInSynchronyIsJudged)
{
    EXPECT_EQ(JudgeOnEntering(12, TurnWithQcs(8, {}, false)).judged, 0U);
    EXPECT_EQ(JudgeOnEntering(16, TurnWithQcs(9, {})).judged, 0U);
    TurnWatch disturbed = TurnWithQcs(8, {});
    disturbed.OnDisturbed();
    EXPECT_EQ(JudgeOnEntering(12, disturbed).judged, 0U);
}

TEST(TurnWatch, SettledTurnsStillCountAndTheFirstFailureStands)
{
    TurnWatch watch = TurnWithQcs(8, {});
    watch.OnFirstEntry(At(5_s), 12, true);
    watch.Settle(LeaderSchedule(4), {true, false, true, true});
    const TurnWatch::Judgement judgement = JudgeOnEntering(16, watch);
    EXPECT_EQ(judgement.judged, 2U);
    EXPECT_EQ(judgement.failure.value_or(Failure{}).time, At(5_s));
}

} // namespace
} // namespace ns3::fever
