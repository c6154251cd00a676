#include "support/story.h"

#include "ns3/fever-progress-watch.h"

#include <optional>

namespace ns3::fever
{
namespace
{

/// ℓ = 60 s, and faulty leaders explain a wait of 30 s.
struct Waiting
{
    explicit Waiting(Duration firstEntry = 0_s, bool stallsRecur = false)
        : watch(60_s, 30_s, stallsRecur)
    {
        watch.OnFirstEntry(At(firstEntry));
    }

    Waiting& Qc(Duration time)
    {
        watch.OnCorrectQc(At(time));
        return *this;
    }

    Waiting& Opens(Duration time)
    {
        watch.OnSynchronyEnds(At(time));
        return *this;
    }

    Waiting& Gst(Duration time)
    {
        watch.OnGst(At(time));
        return *this;
    }

    Verdict End(Duration time)
    {
        return Opens(time).watch.Judge();
    }

    ProgressWatch watch;
};

TEST(ProgressWatch, AQcMayTakeEllAndNoLonger)
{
    EXPECT_THAT(Waiting().Qc(10_s).Qc(70_s).Qc(71_s).End(71_s), IsHeld("was 60 s, within ℓ"));
    EXPECT_THAT(Waiting().Qc(10_s).Qc(70_s + 1_ns).End(71_s),
                IsViolatedAt(70_s, "for 60.000000001 s from 10 s"));
}

TEST(ProgressWatch, TheFirstWaitBeyondEllIsReportedEvenIfNoQcEndsIt)
{
    EXPECT_THAT(Waiting().Opens(61_s).Gst(70_s).Qc(200_s).End(200_s),
                IsViolatedAt(60_s, "for at least 61 s"));
}

TEST(ProgressWatch, NoTimeCountsBeforeACorrectNodeEntersAView)
{
    EXPECT_THAT(Waiting(100_s).Qc(160_s).End(160_s), IsHeld());
    ProgressWatch neverBegun(60_s, 30_s, false);
    neverBegun.OnSynchronyEnds(At(100_s));
    EXPECT_THAT(neverBegun.Judge(), IsOpen("no correct node entered a view"));
}

TEST(ProgressWatch, NeitherTimeNorQcsCountInAWindow)
{
    EXPECT_THAT(Waiting().Qc(1_s).Opens(1_s).Gst(500_s).Qc(560_s).End(560_s), IsHeld("was 60 s"));
    Waiting inWindow;
    EXPECT_THAT(inWindow.Opens(0_s).Qc(100_s).End(200_s), IsOpen("there was none"));
    EXPECT_EQ(inWindow.watch.LongestWait(), std::nullopt);
}

TEST(ProgressWatch, AWaitBeyondEllThatWindowsCutIntoPiecesLeavesItOpen)
{
    const auto qcAt = [](Duration time) {
        return Waiting().Opens(40_s).Gst(100_s).Qc(time).Qc(121_s).End(121_s);
    };
    EXPECT_THAT(qcAt(120_s), IsHeld());
    EXPECT_THAT(qcAt(120_s + 1_ns), IsOpen("in 60.000000001 s outside windows"));
}

TEST(ProgressWatch, ARunThatEndsInAWaitThatFaultyLeadersCannotExplainLeavesItOpen)
{
    EXPECT_THAT(Waiting().Qc(50_s).End(80_s), IsHeld());
    EXPECT_THAT(Waiting().Qc(50_s).End(80_s + 1_ns), IsOpen("cut short after 30 s"));
}

TEST(ProgressWatch, WhereStallsRecurARunMayEndInAWaitAsLongAsAnEarlierOne)
{
    EXPECT_THAT(Waiting(0_s, true).Qc(50_s).End(100_s), IsHeld());
    EXPECT_THAT(Waiting(0_s, true).Qc(50_s).End(100_s + 1_ns), IsOpen());
    EXPECT_THAT(Waiting(0_s, true).Qc(1_s).End(31_s), IsHeld());
}

TEST(ProgressWatch, ItIsOpenIfNoQcFollowedTheStartOrTheLastGst)
{
    EXPECT_THAT(Waiting().End(1_s), IsOpen("cut short after 1 s"));
    EXPECT_THAT(Waiting().Qc(1_s).Opens(1_s).Gst(9_s).End(9_s + 1_ns), IsOpen("cut short"));
    EXPECT_THAT(Waiting().Qc(1_s).Opens(1_s).Gst(9_s).End(9_s), IsHeld()) << "no time followed";
}

TEST(ProgressWatch, TheLongestWaitLeavesOutOneThatWasCutShortAndSaysSo)
{
    Waiting longer;
    EXPECT_THAT(longer.Qc(5_s).End(11_s),
                IsHeld("not counting a wait that was cut short after 6 s"));
    EXPECT_EQ(longer.watch.LongestWait(), 5_s);
    EXPECT_EQ(Waiting().Qc(5_s).End(10_s).detail,
              "the longest wait for a QC outside windows was 5 s, within ℓ = 60 s");
}

} // namespace
} // namespace ns3::fever
