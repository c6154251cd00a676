#include "emulation-targets.h"

#include "emulate/emulated-folder.h"
#include "emulate/programs/program-check.h"
#include "run/simulation.h"
#include "scenario/scenario-file.h"
#include "support/files/stored-text.h"
#include "support/json/own-json.h"
#include "target-table.h"

#include "ns3/fever-transport.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::fever
{
namespace
{

/// An emulation, whose folder lasts as long as this does. Other work on the host can only add lag,
/// so one that falls behind real time is tried again, twice.
struct Trial
{
    explicit Trial(const std::string& text)
    {
        ScenarioSource source = ScenarioSource::FromText("trace = 'none'\n" + text);
        source.emulated = true;
        scenario = ReadScenario(source);
        CheckPrograms(scenario);
        std::filesystem::create_directory(folder);
        for (int attempt = 1; attempt <= 3; ++attempt)
        {
            summary = EmulateIntoFolder(scenario, folder, [](GlobalTime /*now*/) {}).summary;
            if (KeptUp())
            {
                break;
            }
            const std::string& detail = summary.VerdictOf("real_time").detail;
            std::cerr << fmt::format("    (attempt {} with {} nodes: {})\n",
                                     attempt,
                                     scenario.protocol.nodes,
                                     detail.substr(0, detail.find(", against")));
        }
    }

    ~Trial()
    {
        std::error_code ignored;
        std::filesystem::remove_all(folder, ignored);
    }

    std::string Log(const std::string& process, NodeId node) const
    {
        return StoredText(folder / PROCESS_LOGS / LogNameOf(process, node));
    }

    bool KeptUp() const
    {
        return summary.VerdictOf("real_time").status == Status::HELD;
    }

    std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("fever-benchmark-" + std::to_string(getpid()));
    Scenario scenario;
    Summary summary;
};

/// Each of 21 sites pings the seventh after it. A ping that runs on rounds a long trip to whole
/// milliseconds, so each trip is a ping of its own. They pause, or starting them would fill both
/// cores.
void
MeasurePing()
{
    constexpr uint32_t SITES = 21;
    const auto targetOf = [](NodeId node) { return (node + 7) % SITES; };
    std::string text =
        fmt::format("duration = '60s'\nprotocol = {{nodes = {}, replicas = false}}\n", SITES);
    for (NodeId node = 0; node < SITES; ++node)
    {
        text += fmt::format(
            "[[process]]\nname = 'ping'\nnodes = [{}]\n"
            "command = ['sh', '-c', 'while ping -nqc1 {{address.{}}}; do sleep 0.5; done']\n",
            node,
            targetOf(node));
    }
    const Trial trial(text);
    std::vector<double> errors;
    for (NodeId node = 0; node < SITES; ++node)
    {
        const Placement& placement = *trial.scenario.placement;
        const Duration table = placement.DelayBetween(node, targetOf(node)) +
                               placement.DelayBetween(targetOf(node), node);
        const std::string log = trial.Log("ping", node);
        for (std::size_t at = 0; (at = log.find("mdev = ", at + 1)) != std::string::npos;)
        {
            errors.push_back(std::abs(std::stod(log.substr(at + 7, 20)) - 1e3 * table.InSeconds()));
        }
    }
    std::ranges::sort(errors);
    PrintTarget("ping across aws: round trips", static_cast<double>(errors.size()));
    PrintTarget("  ms from the table, at the median", errors.at(errors.size() / 2), 0, 0.5);
    PrintTarget("  at p99", errors.at(errors.size() * 99 / 100), 0, 2);
}

/// What iperf3 receives over the link's goodput, and whether the emulator kept up.
std::pair<double, bool>
IperfShareOf(double megabits)
{
    const Trial trial(fmt::format(R"(
        duration = "10s"
        protocol = {{nodes = 2, replicas = false}}
        network = {{delay = "2ms", bandwidth = "{}Mbps"}}
        [[process]]
        name = "server"
        nodes = [0]
        command = ["iperf3", "--server"]
        [[process]]
        name = "client"
        nodes = [1]
        start = "500ms"
        command = ["iperf3", "--client", "{{address.0}}", "--time", "6", "--omit", "1", "--json"])",
                                  megabits));
    const Json result = Json::parse(trial.Log("client", 1), nullptr, false);
    const double received =
        result.is_object() ? result.value("/end/sum_received/bits_per_second"_json_pointer, 0.0)
                           : 0;
    const double goodput = 1e6 * megabits * SEGMENT_BYTES / (SEGMENT_BYTES + PACKET_HEADER_BYTES);
    return {received / goodput, trial.KeptUp()};
}

void
MeasureIperf()
{
    double highest = 0;
    for (const double megabits : {100, 250, 500, 750, 1000, 1500, 2000, 3000, 4000})
    {
        const auto [share, keptUp] = IperfShareOf(megabits);
        if (highest == 0)
        {
            PrintTarget("iperf3 at 100 Mbit/s: share of the link's goodput", share, 0.9, 1.1);
        }
        if (share < 0.9 || !keptUp)
        {
            break;
        }
        highest = megabits;
    }
    PrintTarget("  the highest rate held, Mbit/s", highest);
}

std::string
SmallBlocks(uint32_t n, int seconds)
{
    return fmt::format(
        "duration = '{}s'\nprotocol.nodes = {}\nworkload = {{rate = 10, tx_size = '32B'}}",
        seconds,
        n);
}

/// The emulation's commits and median block latency, over those of a simulation of the scenario.
std::pair<double, double>
OverSimulated(const Summary& emulated, const std::string& scenario)
{
    const Summary simulated = Simulate(ReadScenario(ScenarioSource::FromText(scenario)));
    return {static_cast<double>(emulated.commits) / static_cast<double>(simulated.commits),
            emulated.commitLatency.value_or(Percentiles{}).p50.InSeconds() /
                simulated.commitLatency.value_or(Percentiles{}).p50.InSeconds()};
}

void
MeasureCommittees()
{
    const std::string sixteen = SmallBlocks(16, 60);
    const auto [commits, latency] = OverSimulated(Trial(sixteen).summary, sixteen);
    PrintTarget("16 replicas on aws: commits over run's", commits, 0.95, 1.05);
    PrintTarget("  median block latency over run's", latency, 0.95, 1.05);

    uint32_t most = 0;
    Summary largest;
    for (const uint32_t n : {32, 64, 96, 128, 192, 256, 384, 512})
    {
        const Trial trial(SmallBlocks(n, 20));
        if (!trial.KeptUp() || trial.summary.outcome.state != ChainState::LIVE)
        {
            break;
        }
        most = n;
        largest = trial.summary;
    }
    PrintTarget("The most replicas on aws in real time", most, 64);
    if (most > 0)
    {
        PrintTarget("  their median block latency over run's",
                    OverSimulated(largest, SmallBlocks(most, 20)).second);
    }
}

} // namespace

int
MeasureEmulation()
{
    try
    {
        PrintTargetHeading();
        MeasurePing();
        MeasureIperf();
        MeasureCommittees();
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << "fever-benchmark: " << error.what() << "\n";
        return 1;
    }
}

} // namespace ns3::fever
