// The checks of a rescue and of restarts. With four nodes ℓ is 60 s, so the rescue's bound is 1440
// s.

#include "support/story.h"

namespace ns3::fever
{
namespace
{

Story
Rescued(double drift = 0)
{
    return Story({}, 5_s, drift, "fever-rescue");
}

Sent
RescuesMessage(MessageType RescueClaim::*type, View view)
{
    const RescueClaim claim = Pacemakers().Get("fever-rescue").rescue.value_or(RescueClaim{});
    return {{1, 0, "", true, view, 1, 100, claim.*type}, true};
}

TEST(RescueBound, AQcMayTakeTwentyFourEllOfCalmAndNoLonger)
{
    EXPECT_THAT(Rescued().Tell(1440_s, 0, QcFormed{}).End(1441_s), Holds("rescue_bound"));
    EXPECT_THAT(Rescued().Tell(1440_s + 1_ns, 0, QcFormed{}).End(1441_s),
                Violates("rescue_bound", 1440_s));
    EXPECT_THAT(Rescued().End(1440_s), IsOpenOn("rescue_bound"));
    EXPECT_THAT(Rescued().Tell(1_s, 0, QcFormed{}).End(62_s), IsOpenOn("rescue_bound"));
    EXPECT_THAT(Rescued().Window(5_s, true).Window(9_s, false).End(9999_s),
                Violates("rescue_bound", 1449_s));
    EXPECT_THAT(Story({0}, 5_s, 0, "fever-rescue").Tell(999_s, 0, QcFormed{}).End(1441_s),
                Violates("rescue_bound", 1440_s));
}

TEST(RescueBound, AStepBeginsTheWaitAgainAndAnIntervalClockThatIsSetBackLengthensIt)
{
    const auto step = [](Duration by, bool timeOfDayAlone) {
        return ClockChanged{LocalTime::At(100_s + by), Drift(), by, timeOfDayAlone};
    };
    EXPECT_THAT(Rescued().Tell(100_s, 1, step(-50_s, true)).End(9999_s),
                Violates("rescue_bound", 1540_s));
    EXPECT_THAT(Rescued().Tell(100_s, 1, step(-50_s, false)).End(9999_s),
                Violates("rescue_bound", 1640_s));
}

TEST(RescueBound, ItIsForDriftsOfUpToThreeQuartersOfGammaInTwoTurns)
{
    // With no faulty leader: 2r x 2 x 15 s = 3.75 s at r = 0.0625.
    EXPECT_THAT(Rescued(0.0625).End(9999_s), Violates("rescue_bound", 1440_s));
    EXPECT_THAT(Rescued(0.063).End(9999_s), IsOpenOn("rescue_bound"));
}

TEST(RescueBound, FeversOwnBoundsApplyUntilANodeHalts)
{
    const Sent halt = RescuesMessage(&RescueClaim::halt, 36);
    EXPECT_THAT(Rescued().Tell(60_s, 0, halt).End(99_s), IsOpenOn("progress"));
    EXPECT_THAT(Rescued().Tell(61_s, 0, halt).End(99_s), Violates("progress", 60_s));
}

TEST(RescueBound, TheJumpOfARescueIsNoGapButALaterOneIs)
{
    Story story = Rescued();
    story.Tell(1_s, 0, RescuesMessage(&RescueClaim::rescue, 36));
    for (NodeId node = 0; node < 4; ++node)
    {
        const Duration time = Duration::Secs(1 + node);
        story.Tell(time, node, Forwarded{LocalTime::At(time), LocalTime::At(180_s)});
        story.Tell(time, node, Entered{36, "rescue"});
    }
    story.Tell(9_s, 0, Forwarded{LocalTime::At(188_s), LocalTime::At(190_s)});
    const Summary summary = story.End(10_s);
    EXPECT_EQ(summary.maxGap, 3_s); // Node 0 was a second ahead of node 1, and jumped by two more.
    EXPECT_EQ(summary.rescue.value_or(RescueFigures{}).rescues, 1U);
}

TEST(Check, ARestartExcusesOnlyTheMessagesOfItsOwnNode)
{
    const WindowChanged down{WindowKind::RESTART, true};
    const WindowChanged up{WindowKind::RESTART, false};
    // Messages go from node 0 to node 1.
    for (const NodeId node : {0, 1})
    {
        EXPECT_THAT(Story().Send(1_s).Tell(2_s, node, down).Tell(3_s, node, up).End(9_s),
                    Holds("delay_bound"));
        EXPECT_THAT(Story().Send(1_s).Tell(2_s + 1_ns, node, down).End(9_s),
                    Violates("delay_bound", 2_s));
    }
    EXPECT_THAT(Story().Tell(1_s, 2, down).Send(2_s).End(9_s), Violates("delay_bound", 3_s));
    EXPECT_THAT(Story().Tell(1_s, 2, down).Tell(100_s, 2, up).End(999_s),
                Violates("progress", 160_s));
}

TEST(Check, OneVoteAllowsARepeatAndAnotherPhaseButNotAnotherBlock)
{
    const auto after = [](NodeId node, const Statement& second) {
        Premises premises = Story::MakePremises({3});
        premises.hasRestarts = true;
        const Statement first{StatementKind::VOTE, 4, {Hash{1}}};
        const Transfer vote{1, 0, "vote", false, 4, 1, 100, MessageType::VOTE};
        return Story(premises, {})
            .Tell(1_s, node, Sent{vote, true, &first})
            .Tell(2_s, node, Sent{vote, true, &second})
            .End(3_s);
    };
    EXPECT_THAT(after(0, {StatementKind::VOTE, 4, {Hash{1}}}), Holds("one_vote"));
    EXPECT_THAT(after(0, {StatementKind::VOTE, 5, {Hash{2}}}), Holds("one_vote"));
    EXPECT_THAT(after(0, {StatementKind::PREPARE, 4, {Hash{2}}}), Holds("one_vote"));
    EXPECT_THAT(after(3, {StatementKind::VOTE, 4, {Hash{2}}}), Holds("one_vote"));
    EXPECT_THAT(after(0, {StatementKind::VOTE, 4, {Hash{2}}}), Violates("one_vote", 2_s));
}

TEST(Check, ARestartBreaksTheReliableLinksOfARivalThatDoesNotRetransmit)
{
    EXPECT_THAT(Story({}, 5_s, 0, "timeout")
                    .Tell(2_s, 1, WindowChanged{WindowKind::RESTART, true})
                    .End(3_s),
                Violates("delay_bound", 2_s));
}

} // namespace
} // namespace ns3::fever
