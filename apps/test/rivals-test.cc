// Fever's rivals, against arithmetic on their rules. Unless a test says otherwise, n = 4, Δ = 1 s,
// every delay is δ = 50 ms, and the core is Basic HotStuff, whose x is 8.

#include "program.h"
#include "recorded-run.h"
#include "support/input-error.h"

#include "ns3/fever-catalogue.h"

#include <gmock/gmock.h>

#include <set>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr std::array
    RIVALS{"cogsworth", "naor-keidar", "lp22", "raresync", "basic-lumiere", "lumiere", "timeout"};

RecordedRun
RunOf(const std::string& pacemaker, const std::string& text, std::vector<std::string> settings = {})
{
    settings.insert(settings.begin(), {"protocol.pacemaker=" + pacemaker, "protocol.core=basic"});
    return RecordedRun(text, settings);
}

/// When the QC of `view` formed, to the millisecond.
Duration
QcTime(const RecordedRun& run, View view)
{
    for (const auto& [time, qc] : run.All<QcFormed>())
    {
        if (qc.block.view == view)
        {
            return Duration::Millis(time / 1_ms);
        }
    }
    ADD_FAILURE() << "view " << view << " has no QC";
    return {};
}

std::string
SilentNodes(const std::string& nodes)
{
    return "\n[[fault]]\nbehaviour = 'silent'\nnodes = " + nodes + "\n";
}

class Rival : public testing::TestWithParam<const char*>
{
};

INSTANTIATE_TEST_SUITE_P(Each, Rival, testing::ValuesIn(RIVALS));

TEST_P(Rival, CommitsAfterGstWithEveryCoreAndTransport)
{
    for (const std::string& core : CoresUnder(GetParam()))
    {
        for (const std::string transport : {"message", "tcp"})
        {
            SCOPED_TRACE(testing::Message() << core << " over " << transport);
            const RecordedRun run =
                RunOf(GetParam(),
                      "duration = '150s'\nworkload.rate = 1\n"
                      "window = [{kind = 'blackout', start = '1s', duration = '30s'}]" +
                          SilentNodes("[3]"),
                      {"protocol.core=" + core, "network.transport=" + transport});
            EXPECT_FALSE(run.summary.HasCounterexample());
            EXPECT_EQ(run.StatusOf("agreement"), Status::HELD);
            EXPECT_TRUE(run.summary.recoveries.at(0).commitLatency);
        }
    }
}

TEST_P(Rival, LosesATurnToTheOneNextLeaderPickedAtGst)
{
    const auto latency = [](const char* count) {
        const RecordedRun run =
            RunOf(GetParam(),
                  "duration = '200s'\nworkload.rate = 1\n"
                  "window = [{kind = 'blackout', start = '4s', duration = '26s'}]\n"
                  "fault = [{pick = 'next-leaders', start = '30s', count = 0}]",
                  {"protocol.nodes=16", "network.delay=950ms", count});
        return run.summary.recoveries.at(0).latency.value_or(Duration{});
    };
    // A view under another leader takes seven delays.
    EXPECT_GE(latency("fault.0.count=1"), latency("fault.0.count=0") + 7 * 950_ms);
}

TEST(NextLeaders, IncludeTheLeaderOfAViewThatSilentRelaysKeepOpen)
{
    const RecordedRun run = RunOf("cogsworth",
                                  "duration = '100s'\nworkload.rate = 1\n"
                                  "window = [{kind = 'blackout', start = '1s', duration = '29s'}]\n"
                                  "fault = [{pick = 'next-leaders', start = '30s', count = 't'}]",
                                  {"protocol.nodes=64", "network.delay=950ms"});
    // 21 silent leaders take at least 21Γ = 252 s.
    EXPECT_EQ(run.summary.qcs, 0U);
}

TEST(LumiereDeadline, OutlastsTheTwoChainCoresWaitWhenGammaIsSmall)
{
    const RecordedRun run =
        RunOf("lumiere",
              "duration = '10s'",
              {"protocol.core=two-chain", "protocol.gamma=5s", "network.delay=10ms"});
    EXPECT_GT(run.summary.qcs, 0U);
}

TEST_P(Rival, HasTimeForEveryViewWhenEveryDelayIsDelta)
{
    for (const std::string& core : CoresUnder(GetParam()))
    {
        const RecordedRun run = RunOf(GetParam(),
                                      "duration = '1000s'" + SilentNodes("[3]"),
                                      {"protocol.core=" + core, "network.delay=1s"});
        const auto qcs = run.All<QcFormed>();
        std::set<View> certified;
        for (const auto& [time, qc] : qcs)
        {
            certified.insert(qc.block.view);
        }
        const View k = run.summary.parameters.k;
        for (View view = 0; view < 40; ++view)
        {
            // Under Jolteon, the silent node is also sent the votes of the view before its own.
            const bool lost = view / k % 4 == 3 || (core == "jolteon" && view % 4 == 2);
            EXPECT_EQ(certified.contains(view), !lost) << core << ", view " << view;
        }
    }
}

TEST_P(Rival, NeedsRetransmissionOnlyIfMessagesAreLost)
{
    const std::string text = "duration = '1200s'\nwindow = [{kind = 'blackout', start = '1s', "
                             "duration = '1000s', messages = 'drop'}]";
    const RecordedRun stuck = RunOf(GetParam(), text);
    EXPECT_FALSE(stuck.summary.recoveries.at(0).latency);
    EXPECT_THAT(stuck.summary.VerdictOf("delay_bound").detail, HasSubstr("protocol.retransmit"));
    EXPECT_FALSE(stuck.summary.HasCounterexample());

    // One period, RareSync's Δ, a few delays to synchronise and seven for the view.
    const RecordedRun run = RunOf(GetParam(), text, {"protocol.retransmit=2s"});
    EXPECT_LE(run.summary.recoveries.at(0).latency.value_or(1000_s), 4_s);
    EXPECT_EQ(run.StatusOf("delay_bound"), Status::HELD);
}

TEST_P(Rival, SurvivesAGapBetweenClocksThatStopsFever)
{
    const std::string text = "duration = '1200s'\n"
                             "window = [{kind = 'blackout', start = '1s', duration = '5s'}]\n"
                             "clocks.event = [{nodes = [0], at = '2s', step = '100s'}]" +
                             SilentNodes("[3]");
    const auto lastQc = [&text](const char* name) {
        return RunOf(name, text).All<QcFormed>().back().first;
    };
    EXPECT_LT(lastQc("fever"), 10_s);
    EXPECT_GT(lastQc(GetParam()), 1100_s);
}

TEST_P(Rival, IsNotJudgedByFeversChecks)
{
    const RecordedRun run = RunOf(GetParam(), "duration = '20s'\nclocks.offset = '1h'");
    for (const char* check : {"clock_gap", "latency_bound", "word_bound"})
    {
        EXPECT_EQ(run.StatusOf(check), Status::NOT_APPLICABLE) << check;
    }
    EXPECT_FALSE(run.summary.maxGap);
    EXPECT_EQ(run.StatusOf("progress"), Status::HELD);
}

TEST_P(Rival, FailsItsOwnBoundWithTooManyFaults)
{
    const RecordedRun run = RunOf(GetParam(), "duration = '1h'" + SilentNodes("[2, 3]"));
    EXPECT_EQ(run.StatusOf("progress"), Status::VIOLATED);
    // ℓ of doc/pacemakers.md, for n = 4, the basic core, and f = t = 1.
    const std::map<std::string, int> seconds{{"timeout", 3 * (2 * 8 + 3)},
                                             {"cogsworth", 3 * (12 + 2 * 2 * 2 + 5)},
                                             {"naor-keidar", 3 * (12 + 3 * 2 * 2 + 5)},
                                             {"lp22", 4 * 9 + 10},
                                             {"raresync", 4 * 10 + 4},
                                             {"basic-lumiere", 2 * 4 * 10 + 10},
                                             {"lumiere", 2 * (40 + 2 + 2) * 20 + 10}};
    EXPECT_EQ(run.summary.VerdictOf("progress").time, At(Duration::Secs(seconds.at(GetParam()))));
}

TEST(Rivals, TakeTheDelaysAViewThatTheirRulesAddUpTo)
{
    // The QC goes out; a proposal and three votes, with two QCs between, take six more.
    const auto view = [](const char* name) {
        const RecordedRun run = RunOf(name, "duration = '45s'", {"protocol.nodes=16"});
        return QcTime(run, 3) - QcTime(run, 2);
    };
    EXPECT_EQ(view("timeout"), 7 * 50_ms);
    EXPECT_EQ(view("lp22"), 7 * 50_ms);
    // The second view of a turn does not wait for the QC to go out.
    EXPECT_EQ(view("lumiere"), 6 * 50_ms);
    EXPECT_EQ(view("basic-lumiere"), 6 * 50_ms);
    // Two votes and a certificate come before the proposal, which goes with the second certificate.
    EXPECT_EQ(view("cogsworth"), 10 * 50_ms);
    EXPECT_EQ(view("naor-keidar"), 10 * 50_ms);
    EXPECT_EQ(view("raresync"), 10_s);
}

TEST(Rivals, ATimerMissedInACrashWaitsForAClockThatWasSteppedBack)
{
    // Γ = 10 s. Node 3 is down when view 2 falls due, and comes back with its clock at -18 s.
    const RecordedRun run = RunOf("raresync",
                                  R"(
        duration = "29s"
        fault = [{nodes = [3], behaviour = "silent", start = "15s", end = "22s"}]
        clocks.event = [{nodes = [3], at = "21s", step = "-40s", clock = "both"}])",
                                  {"protocol.nodes=7"});
    std::vector<View> views;
    for (const auto& [time, entered] : run.All<Entered>(3))
    {
        views.push_back(entered.view);
    }
    EXPECT_THAT(views, ElementsAre(0, 1));
}

TEST(Rivals, RelaysCostQuadraticTimePastSilentLeaders)
{
    // Views 1 to 4 last Γ = 12 s each. Reaching them takes 4, 3, 2 and 1 retries, and each of the
    // five changes of view takes four delays; the QC before takes one, and the view after seven,
    // less one by which its leader is ahead.
    for (const char* name : {"cogsworth", "naor-keidar"})
    {
        for (const Duration retry : {2_s, 500_ms})
        {
            const RecordedRun run =
                RunOf(name,
                      "duration = '80s'" + SilentNodes("['1..4']"),
                      {"protocol.nodes=13", "protocol.retry_delay=" + ExactSeconds(retry) + "s"});
            const Duration wait = QcTime(run, 5) - QcTime(run, 0);
            EXPECT_EQ(wait, 4 * 12_s + 10 * retry + (5 * 4 + 1 + 7) * 50_ms) << name;
        }
    }
}

TEST(Rivals, RandomRelaysSpoilThatAttack)
{
    const auto wait = [](const std::string& relays) {
        return QcTime(RunOf("naor-keidar",
                            "duration = '260s'" + SilentNodes("['1..10']"),
                            {"protocol.nodes=31", "protocol.relays=" + relays}),
                      11);
    };
    // 55 retries of 2 s, against about 1.5 a view.
    EXPECT_GT(wait("leaders") - wait("random"), 50_s);
}

TEST(Rivals, AmplifiedCogsworthSendsCubicallyMany)
{
    const auto messages = [](const std::string& behaviour) {
        return RunOf("cogsworth",
                     "duration = '120s'\nfault = [{nodes = ['0..9'], behaviour = '" + behaviour +
                         "'}]",
                     {"protocol.nodes=31"})
            .summary.messages;
    };
    // Views 1 to 8 have 3 to 10 correct relays, which each tell 30 and hear from 20. Silent
    // leaders leave at most 21 wishes for each of 12 relays, and one exchange, in each of 5 views.
    EXPECT_GT(messages("amplify"), 52 * 50);
    EXPECT_LT(messages("silent"), 5 * (21 * 12 + 150));
}

TEST(Rivals, OneSilentLeaderStallsLp22ForItsWholeEpoch)
{
    // The epoch's timer starts one delay in, and runs for (t+1)Γ, with Γ = 9 s.
    const RecordedRun run =
        RunOf("lp22", "duration = '110s'" + SilentNodes("[10]"), {"protocol.nodes=31"});
    EXPECT_LT(QcTime(run, 9), 4_s);
    EXPECT_GT(QcTime(run, 11), 11 * 9_s);
    EXPECT_LT(QcTime(run, 11), 11 * 9_s + 1_s);
}

TEST(Rivals, LumiereSynchronisesHeavilyOnlyAfterAnEpochFails)
{
    const auto causes = [](const std::string& text) {
        std::vector<std::string> found;
        for (const auto& [time, entered] : RunOf("lumiere", text).All<Entered>(1))
        {
            if (entered.view % 40 == 0 && entered.view <= 120)
            {
                found.emplace_back(entered.cause);
            }
        }
        return found;
    };
    EXPECT_THAT(causes("duration = '60s'"), ElementsAre("ec", "success", "success", "success"));
    EXPECT_THAT(causes("duration = '800s'" + SilentNodes("[3]")),
                ElementsAre("ec", "success", "success", "success"));
    // At least two turns of 40 s are lost, so no quorum of leaders has all its QCs.
    EXPECT_THAT(causes("duration = '200s'\n"
                       "window = [{kind = 'blackout', start = '3s', duration = '130s'}]"),
                ElementsAre("ec", "ec", "success", "success"));
}

TEST(Rivals, LumieresLastLeaderBeginsTheNextEpoch)
{
    for (const auto seed : {std::optional<uint64_t>(), std::optional<uint64_t>(5)})
    {
        const LeaderSchedule leaders(7, seed, 5);
        for (int64_t round = 0; round < 200; ++round)
        {
            std::set<NodeId> all;
            for (int64_t place = 0; place < 7; ++place)
            {
                all.insert(leaders.OfTurn(7 * round + place));
            }
            EXPECT_EQ(all.size(), 7);
            EXPECT_EQ(leaders.OfTurn(35 * round + 34), leaders.OfTurn(35 * round + 35));
        }
    }
}

TEST(Rivals, KeysThatAPacemakerIgnoresAreNamedAndLeftOut)
{
    const std::string text = "[protocol]\ncore = 'basic'\nk = 5\nretry_delay = '3s'";
    const Scenario fever = ScenarioFrom(text);
    EXPECT_THAT(fever.warnings, ElementsAre(HasSubstr("protocol.retry_delay: this has no effect")));
    EXPECT_THAT(WriteScenario(fever), Not(HasSubstr("retry_delay")));

    const Scenario rival = ScenarioFrom(text, {"protocol.pacemaker=cogsworth"});
    EXPECT_THAT(rival.warnings, ElementsAre(HasSubstr("protocol.k: this has no effect")));
    EXPECT_EQ(rival.protocol.k, 1);
    const Scenario again = ScenarioFrom(WriteScenario(rival));
    EXPECT_THAT(again.warnings, IsEmpty());
    EXPECT_EQ(std::get<Duration>(again.protocol.Key("retry_delay")), 3_s);
}

TEST(Rivals, WeakPairsAreWarnedOf)
{
    const auto warnings = [](const std::string& pacemaker, const std::string& more) {
        return ScenarioFrom("[protocol]\npacemaker = '" + pacemaker + "'\n" + more).warnings;
    };
    EXPECT_THAT(warnings("lumiere", ""), Contains(HasSubstr("QCs but not commits")));
    EXPECT_THAT(warnings("lumiere", "core = 'two-chain'"), IsEmpty());
    EXPECT_THAT(warnings("lp22", "core = 'two-chain'"), Contains(HasSubstr("QCs but not commits")));
    EXPECT_THAT(warnings("lp22", "core = 'basic'\ngamma = '8s'"), Contains(HasSubstr("9 s")));
    EXPECT_THROW(ScenarioFrom("fault = [{nodes = [1], behaviour = 'amplify'}]"), InputError);
}

using RivalsExplored = Program;

TEST_F(RivalsExplored, SurviveAShortSearch)
{
    for (const std::string name : RIVALS)
    {
        EXPECT_EQ(Shell("fever explore --runs 40 --set protocol.pacemaker=" + name), 0) << out;
    }
}

} // namespace
} // namespace ns3::fever
