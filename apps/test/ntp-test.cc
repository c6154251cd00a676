#include "bisect/run-at-value.h"
#include "recorded-run.h"
#include "stored/summary-json.h"
#include "support/test/refusal.h"

#include <gmock/gmock.h>

#include <random>

namespace ns3::fever
{
namespace
{

/// Node 0 is fast, and node 3 is down. The two ends of 100 ppm part by 1 s in 5000 s.
const std::string DISCIPLINED = R"(
    duration = "5001s"
    fault = [{nodes = [3]}]
    window = [{kind = "blackout", messages = "drop", duration = "5000s"}]
    [clocks]
    preset = "worst-case"
    [clocks.ntp]
    accuracy = "10ms"
    holdover = "100ppm"
)";

Duration
GapAtGst(const std::vector<std::string>& settings)
{
    return RecordedRun(DISCIPLINED, settings).summary.recoveries.at(0).gap.value_or(-1_s);
}

TEST(Ntp, ABlackoutPartsClocksByTwiceTheHoldoverOnTopOfTwiceTheAccuracy)
{
    EXPECT_EQ(GapAtGst({}), 1_s + 20_ms);
    EXPECT_EQ(GapAtGst({"clocks.drift=crystal"}), 1_s + 20_ms);
    EXPECT_EQ(GapAtGst({"clocks.override.0={nodes=[0], drift='300ppm'}"}), 2_s + 20_ms);
}

TEST(Ntp, NodesThatKeepTheirSourceStayWithinTheAccuracy)
{
    EXPECT_EQ(GapAtGst({"window.0.keep_source=[0]"}), 500_ms + 20_ms);
    EXPECT_EQ(GapAtGst({"window.0.keep_source=['0..3']", "clocks.wander=100ppm"}), 20_ms);
    EXPECT_EQ(
        GapAtGst({"window.0.keep_source=['0..3']", "clocks.ntp.event.0={nodes=[0], at='4000s'}"}),
        100_ms + 20_ms);
}

TEST(Ntp, AnOffsetIsALateStartAndAStepIsAnErrorToCorrect)
{
    const std::string keep = "window.0.keep_source=['0..3']";
    EXPECT_EQ(GapAtGst({keep, "clocks.override.0={nodes=[0], offset='-3s'}"}), 3_s + 20_ms);
    EXPECT_EQ(GapAtGst({keep, "clocks.event.0={nodes=[0], at='0s', step='3s'}"}), 20_ms);
    EXPECT_EQ(GapAtGst({keep, "clocks.ntp.event.0={nodes=[0], at='0s', error='3s'}"}), 3_s + 20_ms);
}

TEST(Ntp, OnTheIntervalClockFeverSeesSlewsButNotSteps)
{
    std::vector<std::string> settings{"window.0.keep_source=['0..3']",
                                      "protocol.clock=interval",
                                      "clocks.ntp.holdover=0",
                                      "clocks.ntp.event.0={nodes=[0], at='0s', error='1s'}"};
    EXPECT_EQ(GapAtGst(settings), 20_ms);
    settings.emplace_back("clocks.ntp.step_threshold=never");
    EXPECT_EQ(GapAtGst(settings), 1_s + 20_ms);
}

TEST(Ntp, ANodeThatIsDownIsInHoldoverAndIsCorrectedAsItBoots)
{
    const RecordedRun run(
        DISCIPLINED,
        {"window.0.keep_source=['0..3']", "restart.0={nodes=[0], at='1000s', down='3000s'}"});
    const auto [time, change] = run.All<ClockChanged>(0).back();
    EXPECT_EQ(time, 4000_s);
    EXPECT_EQ(change.step, -300_ms);
}

TEST(Ntp, RandomErrorsAndResidualsFillTheirBounds)
{
    const RecordedRun run("duration = '1ms'\n[clocks.ntp]", {"protocol.nodes=200"});
    std::vector<double> errors;
    std::vector<double> residuals;
    for (const auto& [time, started] : run.All<Started>())
    {
        errors.push_back(started.clock.InSeconds() / 0.010);
        residuals.push_back(started.drift.Ratio() / 0.7e-6);
    }
    for (const std::vector<double>& shares : {errors, residuals})
    {
        // All 200 miss the outer tenth at one end with a chance of 0.9^200, or 7e-10.
        EXPECT_NEAR(std::ranges::min(shares), -0.9, 0.1);
        EXPECT_NEAR(std::ranges::max(shares), 0.9, 0.1);
    }
}

TEST(Ntp, AMillionYearsAreSkippedAndThenCorrected)
{
    // 1e-13 of a million years is 3.15576 s.
    const RecordedRun run(
        DISCIPLINED,
        {"clocks.ntp.holdover=1e-13", "window.0.duration=1e6y", "duration=31557600000200s"});
    EXPECT_EQ(run.summary.recoveries.at(0).gap, 6'311'520_us + 20_ms);
    EXPECT_GT(run.summary.skipped, Duration::Years(999'999));
    EXPECT_NEAR(run.All<ClockChanged>(0).back().second.step.InSeconds(), -3.15576, 1e-6);
}

TEST(Ntp, SkippingChangesNoFigure)
{
    constexpr uint64_t SCENARIOS = 120;
    uint64_t skipping = 0;
    for (uint64_t seed = 0; seed < SCENARIOS; ++seed)
    {
        std::mt19937_64 random(seed);
        std::vector<std::string> settings{"duration=1400s",
                                          "network.delay=400ms",
                                          "network.transport=message",
                                          "protocol.nodes=4",
                                          "seed=" + std::to_string(seed),
                                          "window.0.start=" + std::to_string(random() % 9) + "s",
                                          "window.0.duration=1200s"};
        const std::string at = "at='" + std::to_string(random() % 900) + "s'";
        for (const std::string& setting : std::vector<std::string>{
                 "clocks.preset=random",
                 "protocol.clock=interval",
                 "fault=[]",
                 "restart.0={nodes=[2], down='200s', clock_error='30s', " + at + "}",
                 "clocks.ntp.holdover=0.02",
                 "clocks.ntp.accuracy=0s",
                 "clocks.ntp.slew=0.03",
                 "clocks.ntp.step_threshold=never",
                 "window.0.keep_source=[0, 1]",
                 std::string("window.0={kind='blackout', messages='drop', random=true, ") +
                     "duration='600s', every='700s'}",
                 "clocks.ntp.event.0={nodes=[1], error='-40s', " + at + "}",
                 "clocks.event.0={nodes=[0], pause='50s', " + at + "}"})
        {
            if (random() % 3 == 0)
            {
                settings.push_back(setting);
            }
        }
        Scenario scenario = ScenarioFrom(DISCIPLINED, settings);
        const Summary skipped = Simulate(scenario, {});
        scenario.skip = false;
        ASSERT_EQ(SummaryJson(skipped), SummaryJson(Simulate(scenario, {})))
            << WriteScenario(scenario);
        skipping += skipped.skipped > 0_s ? 1 : 0;
    }
    EXPECT_GT(skipping, SCENARIOS * 3 / 4);
}

TEST(Ntp, ItsTablesSurviveWriting)
{
    EXPECT_THAT(WriteScenario(ScenarioFrom("")), testing::Not(testing::HasSubstr("ntp")));
    EXPECT_TRUE(ScenarioFrom(WriteScenario(ScenarioFrom("[clocks.ntp]"))).clocks.ntp);

    const Scenario again = ScenarioFrom(
        WriteScenario(ScenarioFrom(DISCIPLINED,
                                   {"clocks.ntp.step_threshold=never",
                                    "window.0.keep_source=[]",
                                    "clocks.ntp.event.0={nodes=[1], at='2s', error='-1s'}"})));
    const NtpSettings ntp = again.clocks.ntp.value_or(NtpSettings());
    EXPECT_EQ(ntp.holdover, 100e-6);
    EXPECT_FALSE(ntp.daemon.stepThreshold);
    EXPECT_EQ(ntp.events.at(0).error, -1_s);
    EXPECT_TRUE(again.windows.at(0).keepSource);
    EXPECT_THAT(again.warnings, testing::IsEmpty());
}

TEST(Ntp, WarnsOfWhatWouldSurprise)
{
    EXPECT_THAT(ScenarioFrom(DISCIPLINED).warnings, testing::IsEmpty());
    for (const auto& [setting, warning] :
         {std::pair{"clocks.drift=crystal", "clocks.ntp.holdover"},
          {"clocks.wander=401ppm", "slew rate"},
          {"clocks.ntp={step_threshold='never', stepout='1s'}", "never steps"},
          {"clocks.ntp.panic=500ms", "panic threshold"},
          {"clocks.event.0={nodes=[0], at='1s', step='-1h'}", "panic threshold"},
          {"clocks.ntp.event.0={nodes=[0], at='1d'}", "the run ends"},
          {"window.0={groups=[[0]], duration='1s'}", "largest group"},
          {"window.0={kind='partition', from=[0], duration='1s'}", "every node keeps"}})
    {
        EXPECT_THAT(ScenarioFrom(DISCIPLINED, {setting}).warnings,
                    testing::ElementsAre(testing::HasSubstr(warning)));
    }
    EXPECT_THAT(
        ScenarioFrom("window = [{groups = [[0]], duration = '1s', keep_source = [0]}]").warnings,
        testing::Contains(testing::HasSubstr("add [clocks.ntp]")));
}

TEST(Ntp, RefusesBadInputWithItsPlaceAndARemedy)
{
    for (const auto& [line, remedy] : {std::pair{"step_threshold = '0s'", "\"never\""},
                                       {"slew = 0", "1ppm"},
                                       {"poll = '1ms'", "at least 1s"},
                                       {"accuracy = '-1ms'", "negative"},
                                       {"holdovr = '1ppm'", "holdover"},
                                       {"event = [{at = '1s'}]", "'nodes' is missing"}})
    {
        EXPECT_TRUE(IsRefused([line = line] { ScenarioFrom(std::string("[clocks.ntp]\n") + line); },
                              {"test.toml, line 2", remedy}));
    }
    EXPECT_TRUE(IsRefused([] { ScenarioFrom("[clocks]\nholdover = 0"); }, {"[clocks.ntp]"}));
}

Status
JudgeDisciplined(const std::string& failure, const std::vector<std::string>& settings)
{
    ScenarioSource source = ScenarioSource::FromText(
        DISCIPLINED + "[protocol]\nnodes = 4\n[network]\ndelay = '50ms'\ntransport = 'message'");
    for (const std::string& setting : settings)
    {
        source.Set(setting);
    }
    return JudgeTrial(TrialScenario(source, failure, false), failure, [](GlobalTime /*now*/) {});
}

TEST(Ntp, ABisectionWaitsForTheDaemonsToEndAStall)
{
    // A gap of 20 s is more than a turn. Two slews take 5000 s to bring it down to one.
    const std::string outage = "window.0.duration=100000s";
    EXPECT_EQ(JudgeDisciplined(STALL, {outage}), Status::HELD);
    EXPECT_EQ(JudgeDisciplined("progress", {outage}), Status::VIOLATED);
    EXPECT_EQ(JudgeDisciplined(STALL, {outage, "clocks.ntp.step_threshold=never"}), Status::HELD);
    EXPECT_EQ(JudgeDisciplined(STALL, {outage, "clocks.ntp.panic=9s"}), Status::VIOLATED);
    EXPECT_EQ(JudgeDisciplined(STALL, {outage, "protocol.clock=interval"}), Status::VIOLATED);
}

TEST(Ntp, ABisectionWaitsForTheDaemonsToBeginAStall)
{
    // The chain runs for some minutes after the source goes wrong, until node 0 is stepped.
    const std::string wrong = "clocks.ntp.event.0={nodes=[0], at='10s', error='";
    EXPECT_EQ(JudgeDisciplined(STALL, {"window=[]", wrong + "1s'}"}), Status::HELD);
    EXPECT_EQ(JudgeDisciplined(STALL, {"window=[]", wrong + "900s'}"}), Status::VIOLATED);
}

} // namespace
} // namespace ns3::fever
