#include "support/story.h"

#include "ns3/fever-lemma-watch.h"

namespace ns3::fever
{
namespace
{

/// Four nodes with k = 3, of which node 3 is faulty.
struct Lemmas
{
    Lemmas& Clock(double drift, Duration step = 0_s)
    {
        watch.OnClock(0, Drift(drift), step);
        return *this;
    }

    /// A view is first entered at as many seconds as its number.
    Lemmas& Enter(View view, bool synchronous = true)
    {
        watch.OnFirstEntry(At(view * 1_s), view, synchronous);
        return *this;
    }

    Verdict Lemma1WithGapBrokenAt(Duration time) const
    {
        return watch.JudgeLemma1(Verdict::Violated(At(time), ""));
    }

    Terms terms = Story::MakePremises({3}).ToTerms();
    LemmaWatch watch{terms};
};

TEST(LemmaWatch, Lemma1HoldsIfTheGapDoesAndIsOpenIfTheGapIs)
{
    EXPECT_THAT(Lemmas().watch.JudgeLemma1(Verdict::Held("")), IsHeld("stayed within"));
    EXPECT_THAT(Lemmas().watch.JudgeLemma1(Verdict::NotApplicable("too few")), IsOpen("too few"));
}

TEST(LemmaWatch, Lemma1BindsOnlyClocksThatBeginWithinGamma)
{
    EXPECT_THAT(Lemmas().Clock(0).Lemma1WithGapBrokenAt(1_ns), IsViolatedAt(1_ns));
    EXPECT_THAT(Lemmas().Clock(0).Lemma1WithGapBrokenAt(0_s), IsOpen());
}

TEST(LemmaWatch, Lemma1BindsNoClocksThatEverDriftedOrWereStepped)
{
    EXPECT_THAT(Lemmas().Clock(1e-9).Clock(0).Lemma1WithGapBrokenAt(1_s), IsOpen());
    EXPECT_THAT(Lemmas().Clock(0, 1_ns).Clock(0).Lemma1WithGapBrokenAt(1_s), IsOpen());
}

TEST(LemmaWatch, Lemma4JudgesEachWholeTurnOfACorrectLeader)
{
    Lemmas lemmas;
    EXPECT_THAT(lemmas.watch.JudgeLemma4(), IsOpen("no correct leader had a whole turn"));
    for (View first = 0; first <= 24; first += 3)
    {
        lemmas.Enter(first).watch.OnQc(first);
    }
    // Eight turns have passed, and two of them were node 3's.
    EXPECT_EQ(lemmas.watch.TurnsJudged(), 6U);
    EXPECT_THAT(lemmas.watch.JudgeLemma4(), IsHeld("had 6 whole turns"));

    EXPECT_THAT(lemmas.Enter(27).Enter(30).watch.JudgeLemma4(),
                IsViolatedAt(30_s, "node 1 is correct, and its turn from view 27"));
}

TEST(LemmaWatch, Lemma4ExcusesATurnWithAStepOrAPauseButNotOneWithDrift)
{
    EXPECT_EQ(Lemmas().Enter(0).Clock(0.01).Enter(3).watch.TurnsJudged(), 1U);
    EXPECT_EQ(Lemmas().Enter(0).Clock(0, 1_ns).Enter(3).watch.TurnsJudged(), 0U);
    EXPECT_EQ(Lemmas().Enter(0).Clock(Drift::STOPPED).Enter(3).watch.TurnsJudged(), 0U);
}

TEST(LemmaWatch, Lemma4ExcusesATurnThatBeginsWhileAClockIsPaused)
{
    Lemmas lemmas;
    EXPECT_EQ(lemmas.Clock(Drift::STOPPED).Enter(0).Enter(3).watch.TurnsJudged(), 0U);
    EXPECT_EQ(lemmas.Clock(0).Enter(6).watch.TurnsJudged(), 0U);
    EXPECT_EQ(lemmas.Enter(9).watch.TurnsJudged(), 1U);
}

TEST(LemmaWatch, Lemma4ExcusesATurnWithAWindow)
{
    EXPECT_EQ(Lemmas().Enter(0, false).Enter(3).watch.TurnsJudged(), 0U);
    Lemmas lemmas;
    lemmas.Enter(0).watch.OnDisturbed();
    EXPECT_EQ(lemmas.Enter(3).watch.TurnsJudged(), 0U);
}

} // namespace
} // namespace ns3::fever
