// Sets the product beside two baselines, and prints each ratio beside its target.

#include "baselines.h"
#include "emulation-targets.h"
#include "run/run-folder.h"
#include "scenario/scenario-file.h"
#include "target-table.h"

#include "ns3/config.h"

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <map>

namespace ns3::fever
{
namespace
{

/// Blocks are small, so that a message is one packet, as in the baselines. All checks are on.
Scenario
BenchmarkScenario(const std::string& transport,
                  uint32_t n,
                  double seconds,
                  const std::vector<std::string>& more = {})
{
    ScenarioSource source = ScenarioSource::FromText(R"(
        trace = "none"
        network = {delay = "50ms", bandwidth = "unlimited"}
        workload = {rate = 10, tx_size = "32B"})");
    source.Set("network.transport=" + transport).Set("protocol.nodes=" + std::to_string(n));
    source.Set("duration=" + std::to_string(seconds) + "s");
    for (const std::string& setting : more)
    {
        source.Set(setting);
    }
    return ReadScenario(source);
}

/// As `fever run` does it, files and all.
Work
RunProduct(const Scenario& scenario)
{
    const auto folder =
        std::filesystem::temp_directory_path() / ("fever-benchmark-" + std::to_string(getpid()));
    std::filesystem::create_directory(folder);
    double first = 0;
    double last = 0;
    uint64_t ticks = 0;
    uint64_t packets = 0;
    const Summary summary = RunIntoFolder(scenario, folder, [&](GlobalTime now) {
        // Connections open until time 0. Reading the clock is a system call, so only near the ends.
        if (first == 0 && now > GlobalTime{})
        {
            Config::ConnectWithoutContext("/ChannelList/*/$ns3::fever::WanChannel/Packet",
                                          MakeBoundCallback(
                                              +[](uint64_t* count) { ++*count; },
                                              &packets));
            first = ProcessorSeconds();
        }
        else if (++ticks % 16 == 0 && now.InSeconds() > 0.9 * scenario.duration.InSeconds())
        {
            last = ProcessorSeconds();
        }
    });
    std::filesystem::remove_all(folder);
    return {static_cast<double>(summary.messages),
            std::max(last, first) - first,
            static_cast<double>(summary.commits),
            static_cast<double>(packets)};
}

/// The quickest of each case's repetitions: noise only ever adds time.
std::map<std::string, Work> g_best;

void
AddCase(const std::string& name, const std::function<Work()>& work)
{
    const auto measure = [name, work](benchmark::State& state) {
        while (state.KeepRunning())
        {
            const Work done = MeasureApart(work);
            state.SetIterationTime(done.seconds);
            state.counters["messages/s"] = done.Rate();
            state.counters["packets/s"] = done.packets / done.seconds;
            state.counters["whole_s"] = done.totalSeconds;
            state.counters["peak_bytes"] = done.peakBytes;
            Work& best = g_best.try_emplace(name, done).first->second;
            best = done.seconds < best.seconds ? done : best;
        }
    };

    benchmark::RegisterBenchmark(name.c_str(), measure)
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
}

void
AddProduct(const std::string& name,
           const std::string& transport,
           uint32_t n,
           double seconds,
           const std::vector<std::string>& more = {})
{
    AddCase(name, [=] { return RunProduct(BenchmarkScenario(transport, n, seconds, more)); });
}

void
AddCases()
{
    const std::vector<std::string> wan{"network.topology=aws",
                                       "network.bandwidth=1Gbps",
                                       "clocks.drift=crystal"};
    AddCase("loop", [] { return RunBareLoop(BenchmarkScenario("message", 1000, 1), 1000); });
    AddProduct("message", "message", 1000, 60);
    AddCase("loop-aws",
            [wan] { return RunBareLoop(BenchmarkScenario("message", 1000, 1, wan), 1000); });
    AddProduct("message-aws", "message", 1000, 100, wan);
    AddProduct("message-long", "message", 1000, 600);
    AddProduct("message-traced", "message", 1000, 60, {"trace=protocol"});
    AddProduct("message-10000", "message", 10'000, 117.2); // 1,000 commits take 7δ for every three.
    AddProduct("message-aws-10000", "message", 10'000, 40, wan);
    AddCase("star-udp", [] { return RunBareStar(1000, false, 9); });
    AddProduct("udp", "udp", 1000, 10);
    AddCase("star-tcp", [] { return RunBareStar(100, true, 150); });
    AddProduct("tcp", "tcp", 100, 20);
    AddProduct("tcp-256", "tcp", 256, 5);
    AddProduct("message-100000", "message", 100'000, 3);
    AddProduct("flow-aws",
               "flow",
               1000,
               700,
               wan); // Each node leads once, so every connection is used.
    AddProduct("message-aws-long", "message", 1000, 700, wan);

    // The network and the workload that a scenario has by default.
    const auto usual = [](const char* more = "seed=1") {
        return std::vector<std::string>{"network.topology=aws",
                                        "network.bandwidth=1Gbps",
                                        "workload.rate=1000",
                                        "workload.tx_size=512B",
                                        more};
    };
    AddProduct("flow-usual", "flow", 100, 20, usual());
    AddProduct("tcp-usual", "tcp", 100, 20, usual());
    AddProduct("stock-tcp-usual", "tcp", 100, 20, usual("network.tcp.model=ns-3"));
    AddProduct("tcp-usual-16", "tcp", 16, 60, usual());
    AddProduct("tcp-usual-256", "tcp", 256, 10, usual());
    AddProduct("flow-usual-1000", "flow", 1000, 1000, usual());
    AddProduct("message-usual-1000", "message", 1000, 1000, usual());
    for (const auto& [size, seconds] : {std::pair{"30kB", 150}, std::pair{"3MB", 10}})
    {
        AddProduct(std::string("tcp-") + size,
                   "tcp",
                   16,
                   seconds,
                   {"network.bandwidth=1Gbps",
                    "workload.rate=saturate",
                    "workload.block_txs=1",
                    std::string("workload.tx_size=") + size});
    }
    AddProduct("ed25519", "message", 100, 10, {"protocol.crypto=ed25519"});
}

struct Target
{
    const char* what;
    const char* product;
    const char* reference;
    double (*figure)(const Work& product, const Work& reference);
    double least;
    double most;
};

void
PrintTargets()
{
    const auto speed = [](const Work& a, const Work& b) { return a.Rate() / b.Rate(); };
    const auto packetRate = [](const Work& a, const Work& b) {
        return a.packets / a.seconds / (b.packets / b.seconds);
    };
    const auto time = [](const Work& a, const Work& b) { return a.totalSeconds / b.totalSeconds; };
    const auto memory = [](const Work& a, const Work& b) { return a.peakBytes / b.peakBytes; };
    const auto gigabytes = [](const Work& a, const Work& /*b*/) { return a.peakBytes / 1e9; };
    const auto commits = [](const Work& a, const Work& /*b*/) { return a.commits; };
    const auto verified = [](const Work& a, const Work& /*b*/) {
        return a.verified25519 / a.signed25519;
    };
    const std::vector<Target> targets{
        {"message, n = 1,000: speed over the bare loop's", "message", "loop", speed, 0.5, NO_MOST},
        {"  the same on aws, with 1 Gbps links and drift",
         "message-aws",
         "loop-aws",
         speed,
         0.5,
         NO_MOST},
        {"message, n = 10,000: commits", "message-10000", "message-10000", commits, 1000, NO_MOST},
        {"  peak memory, GB", "message-10000", "message-10000", gigabytes, 0, 1},
        {"  cost of a message over that at n = 1,000", "message", "message-10000", speed, 0, 2},
        {"  the same on aws", "message-aws", "message-aws-10000", speed, 0, 2},
        {"message, n = 100,000: the same, on uniform delays",
         "message",
         "message-100000",
         speed,
         0,
         3},
        {"flow, n = 100, default workload: speed over tcp's",
         "tcp-usual",
         "flow-usual",
         time,
         100,
         NO_MOST},
        {"flow, n = 1,000 on aws: time over message's", "flow-aws", "message-aws-long", time, 0, 3},
        {"  peak memory, GB", "flow-aws", "flow-aws", gigabytes, 0, 0.5},
        {"  time over message's, with the default workload",
         "flow-usual-1000",
         "message-usual-1000",
         time,
         0,
         3},
        {"tcp, n = 100, default workload: packets/s over stock",
         "tcp-usual",
         "stock-tcp-usual",
         packetRate,
         2,
         NO_MOST},
        {"  cost of a packet, n = 256 over n = 16",
         "tcp-usual-16",
         "tcp-usual-256",
         packetRate,
         0,
         1.5},
        {"  cost of a packet, blocks of 3 MB over 30 kB",
         "tcp-30kB",
         "tcp-3MB",
         packetRate,
         0,
         1.2},
        {"udp, n = 1,000: speed over the bare star's", "udp", "star-udp", speed, 12, NO_MOST},
        {"tcp, n = 100: speed over the bare star's", "tcp", "star-tcp", speed, 2, NO_MOST},
        {"tcp, n = 256: peak memory, GB", "tcp-256", "tcp-256", gigabytes, 0, 2},
        {"A run ten times as long: time", "message-long", "message", time, 8, 12},
        {"  peak memory", "message-long", "message", memory, 0.8, 1.2},
        {"trace = \"protocol\": time over that of none", "message-traced", "message", time, 0, 2},
        {"ed25519, n = 100: verifications a signature", "ed25519", "ed25519", verified, 0, 1}};

    PrintTargetHeading();
    for (const Target& target : targets)
    {
        if (!g_best.contains(target.product) || !g_best.contains(target.reference))
        {
            continue;
        }
        const double figure = target.figure(g_best.at(target.product), g_best.at(target.reference));
        PrintTarget(target.what, figure, target.least, target.most);
    }
}

} // namespace
} // namespace ns3::fever

int
main(int argc, char* argv[])
{
    if (argc == 2 && std::string(argv[1]) == "--emulation")
    {
        return ns3::fever::MeasureEmulation();
    }
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv))
    {
        return 2;
    }
    ns3::fever::AddCases();
    benchmark::RunSpecifiedBenchmarks();
    ns3::fever::PrintTargets();
    return 0;
}
