// The figures of summary.json that describe the chain, worked out again from trace.jsonl: one
// transaction at a time, and with none of the product's code.

#include "program.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <random>

namespace ns3::fever
{
namespace
{

struct DrawnRun
{
    std::string scenario;
    double rate;
    double duration;
};

DrawnRun
DrawRun(uint32_t seed)
{
    std::mt19937 dice(seed);
    const auto pick = [&dice](const std::vector<std::string>& choices) {
        return choices[dice() % choices.size()];
    };
    const auto below = [&dice](uint32_t end) { return std::to_string(dice() % end); };
    const std::string rate = pick({"0.5", "3", "62.5", "400", "2000"});
    const std::string duration = std::to_string(20 + dice() % 140);
    std::ostringstream text;
    text << "seed = " << seed << "\nduration = '" << duration << "s'\n";
    text << "workload = {rate = " << rate << ", block_txs = " << pick({"7", "100", "400"}) << "}\n";
    text << "[protocol]\ndelta = '500ms'\nnodes = " << pick({"4", "7"}) << "\n";
    text << "pacemaker = '" << pick({"fever", "fever", "timeout", "lumiere", "cogsworth"}) << "'\n";
    text << "core = '" << pick({"chained", "two-chain", "basic"}) << "'\n";
    text << "[network]\ntransport = 'message'\njitter = '9ms'\n";
    text << pick({"delay = '30ms'", "topology = 'aws'"}) << "\n";
    text << pick({"", "", "override = [{nodes = [1], down = '500kbps'}]"}) << "\n";
    for (auto windows = dice() % 3; windows > 0; --windows)
    {
        text << "[[window]]\nstart = '" << below(90) << "s'\n";
        text << "duration = '" << 1 + dice() % 30 << "s'\n";
        text << pick({"kind = 'blackout'",
                      "kind = 'asynchrony'",
                      "groups = [[1]]",
                      "groups = [[0]]\nmessages = 'drop'"})
             << "\n";
    }
    if (dice() % 2 == 0)
    {
        text << "[[fault]]\nnodes = [" << pick({"0", "1", "3", "2, 3"}) << "]\nstart = '"
             << below(40) << "s'\n";
        text << "behaviour = '" << pick({"silent", "silent", "equivocate", "withhold"}) << "'\n";
    }
    return {text.str(), std::stod(rate), std::stod(duration)};
}

/// What a trace says of the chain.
struct TracedChain
{
    TracedChain(const std::string& trace, double rate)
    {
        std::istringstream lines(trace);
        for (std::string line; std::getline(lines, line);)
        {
            const auto event = nlohmann::json::parse(line);
            const double time = event["t"];
            if (event["ev"] == "start" && !event["faulty"])
            {
                heights[event["node"]] = 0;
            }
            else if (event["ev"] == "window")
            {
                OnWindow(time, event["open"]);
            }
            else if (event["ev"] == "commit" && heights.contains(event["node"]))
            {
                OnCommit(time, event, rate);
            }
        }
        std::ranges::sort(waits);
    }

    void OnWindow(double time, bool open)
    {
        windows += open ? 1 : -1;
        if (windows == 0)
        {
            gst = time;
            catchUps.emplace_back();
            NoteCatchUp(time);
        }
    }

    void OnCommit(double time, const nlohmann::json& event, double rate)
    {
        heights[event["node"]] = event["height"];
        if (event["height"] > firstCommits.size())
        {
            firstCommits.push_back(time);
            for (int i = 1; i <= event["txs"]; ++i)
            {
                waits.push_back(time - (event["first_tx"].get<double>() + i) / rate);
            }
        }
        NoteCatchUp(time);
    }

    void NoteCatchUp(double time)
    {
        constexpr double DELTA = 0.5;
        const std::size_t lowest = Lowest().second;
        if (windows == 0 && !catchUps.empty() && !catchUps.back() &&
            (lowest == firstCommits.size() ||
             (firstCommits[lowest] > gst && time - firstCommits[lowest] <= DELTA)))
        {
            catchUps.back() = time - gst;
        }
    }

    std::pair<int, std::size_t> Lowest() const
    {
        return *std::ranges::min_element(heights, {}, [](const auto& one) { return one.second; });
    }

    std::map<int, std::size_t> heights;
    std::vector<double> firstCommits;
    std::vector<double> waits;
    int windows = 0;
    double gst = 0;
    std::vector<std::optional<double>> catchUps;
};

/// Of waits that are in order.
std::map<std::string, double>
LatencyOf(const std::vector<double>& waits)
{
    const auto percentile = [&waits](std::size_t percent) {
        return waits[(waits.size() * percent + 99) / 100 - 1];
    };
    return {{"mean", std::reduce(waits.begin(), waits.end()) / static_cast<double>(waits.size())},
            {"p50", percentile(50)},
            {"p99", percentile(99)},
            {"max", waits.back()}};
}

void
ExpectTransactions(const nlohmann::json& summary, const TracedChain& chain, const DrawnRun& run)
{
    const auto arrived = static_cast<std::size_t>(std::floor(run.rate * run.duration));
    EXPECT_EQ(summary["backlog"], arrived - chain.waits.size());
    if (chain.waits.empty())
    {
        EXPECT_TRUE(summary["tx_latency"]["mean"].is_null());
        return;
    }
    std::vector<double> withBacklog = chain.waits;
    for (std::size_t number = chain.waits.size() + 1; number <= arrived; ++number)
    {
        withBacklog.push_back(run.duration - static_cast<double>(number) / run.rate);
    }
    std::ranges::sort(withBacklog);
    for (const auto& [name, expected] : LatencyOf(chain.waits))
    {
        const double tolerance = name[0] == 'p' ? 0.00025 * expected : 0;
        EXPECT_NEAR(summary["tx_latency"][name].get<double>(), expected, tolerance + 1e-8) << name;
        if (LatencyOf(withBacklog)[name] > 1.002 * expected)
        {
            EXPECT_EQ(summary["latency_understated"], true) << name;
        }
    }
}

void
ExpectStallsAndHeights(const nlohmann::json& summary, const TracedChain& chain, double duration)
{
    std::vector<double> times = chain.firstCommits;
    times.push_back(duration);
    std::adjacent_difference(times.begin(), times.end(), times.begin());
    EXPECT_NEAR(summary["longest_stall"].get<double>(), std::ranges::max(times), 1e-8);
    EXPECT_EQ(summary["lowest_node"], chain.Lowest().first);
    EXPECT_EQ(summary["lowest_height"], chain.Lowest().second);

    ASSERT_EQ(summary["recoveries"].size(), chain.catchUps.size());
    for (std::size_t i = 0; i < chain.catchUps.size(); ++i)
    {
        const nlohmann::json& stored = summary["recoveries"][i]["catch_up"];
        EXPECT_NEAR(stored.is_null() ? -1 : stored.get<double>(),
                    chain.catchUps[i].value_or(-1),
                    1e-8);
    }
}

/// What each outcome must imply, whatever its thresholds.
void
ExpectOutcome(const nlohmann::json& summary, const TracedChain& chain, double duration)
{
    const std::string outcome = summary["outcome"];
    const double idle = duration - (chain.firstCommits.empty() ? 0 : chain.firstCommits.back());
    const std::size_t lowest = chain.Lowest().second;
    const double lag =
        lowest == chain.firstCommits.size() ? 0 : duration - chain.firstCommits[lowest];
    const bool ended = chain.windows == 0 && !chain.firstCommits.empty();
    EXPECT_TRUE(outcome != "live" || (ended && (lag <= 2 || summary["f"] > 0)));
    EXPECT_TRUE(outcome != "lagging" || (ended && lag > 2));
    EXPECT_TRUE(outcome != "overloaded" || (ended && summary["latency_understated"] == true));
    EXPECT_TRUE(outcome != "stalled" || idle > 2);
    EXPECT_EQ(outcome == "undecided", summary["duration_needed"] > duration);
}

using ChainFigures = Program;

TEST_F(ChainFigures, FollowFromTheTraceOfAnyScenario)
{
    std::map<std::string, int> outcomes;
    for (uint32_t seed = 1; seed <= 120; ++seed)
    {
        const DrawnRun run = DrawRun(seed);
        SCOPED_TRACE(run.scenario);
        Write("s.toml", run.scenario);
        ASSERT_EQ(Shell("fever run s.toml --out d --force --no-report"), 0) << err << out;
        const auto summary = nlohmann::json::parse(Read("d/summary.json"));
        if (summary["checks"]["agreement"]["status"] == "violated")
        {
            continue; // With too many faults there is no one chain.
        }
        const TracedChain chain(Read("d/trace.jsonl"), run.rate);
        ExpectTransactions(summary, chain, run);
        ExpectStallsAndHeights(summary, chain, run.duration);
        ExpectOutcome(summary, chain, run.duration);
        ++outcomes[summary["outcome"]];
    }
    EXPECT_EQ(outcomes.size(), 5U) << "the scenarios should reach every outcome";
}

} // namespace
} // namespace ns3::fever
