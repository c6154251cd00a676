#include "program.h"
#include "support/process/memory-guard.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;

/// The first leader is down, so each of 5,000 nodes sends every other a timeout: gigabytes.
const std::string TOO_LARGE = R"(
duration = "5s"
protocol = {nodes = 5000, pacemaker = "timeout", core = "chained"}
network = {transport = "message", delay = "50ms"}
fault = [{nodes = [0]}]
)";

class Memory : public Program
{
  protected:
    /// Runs a command with 600 MB of address space. Null if the program cannot start in that.
    std::optional<int> Confined(const std::string& command)
    {
        const std::string limit = "ulimit -v 600000; ";
        return Shell(limit + "fever --version") == 0 ? std::optional(Shell(limit + command))
                                                     : std::nullopt;
    }
};

TEST_F(Memory, ARunThatRunsOutSaysSoAndLeavesTheFolderAsItWas)
{
    Write("s.toml", TOO_LARGE);
    const std::optional<int> status = Confined("fever run s.toml --out new");
    if (!status)
    {
        GTEST_SKIP() << "the program needs more address space to start, as under a sanitizer";
    }
    EXPECT_EQ(status, 1);
    EXPECT_THAT(err, HasSubstr("out of memory"));
    EXPECT_FALSE(Exists("new"));

    ASSERT_EQ(Shell("fever run s.toml --set protocol.nodes=4 --out old && cp -r old copy"), 0);
    EXPECT_EQ(Confined("fever run s.toml --out old --force"), 1);
    EXPECT_EQ(Shell("diff -r old copy"), 0) << out;
}

TEST_F(Memory, InASweepItFailsOneRunAndInASearchItIsNoCounterexample)
{
    Write("s.toml", TOO_LARGE + "sweep = {'protocol.nodes' = [4, 5000]}");
    const std::optional<int> status = Confined("fever sweep s.toml --out d --no-report");
    if (!status)
    {
        GTEST_SKIP() << "the program needs more address space to start, as under a sanitizer";
    }
    EXPECT_EQ(status, 1) << err;
    EXPECT_THAT(out,
                testing::AllOf(HasSubstr("1 of 2 runs finished"), HasSubstr("ran out of memory")));
    Shell("find . -name '*.partial'");
    EXPECT_EQ(out, "");

    Write("s.toml", TOO_LARGE);
    EXPECT_EQ(Confined("fever explore s.toml --replay"), 1);
    EXPECT_THAT(err, HasSubstr("out of memory"));
}

TEST_F(Memory, WhatIsLeftIsTheLeastOfTheMachineAndEachControlGroup)
{
    EXPECT_EQ(MemoryLeft(folder), std::nullopt);
    Write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:   4000 kB\nSwapFree: 0 kB\n");
    EXPECT_EQ(MemoryLeft(folder), 4000 * 1024);

    Write("proc/self/cgroup", "0::/job/step\n");
    Write("sys/fs/cgroup/job/step/memory.max", "max\n");
    Write("sys/fs/cgroup/job/memory.max", "5000\n");
    Write("sys/fs/cgroup/job/memory.current", "4500\n");
    Write("sys/fs/cgroup/job/memory.stat", "anon 4200\ninactive_file 200\nactive_file 100\n");
    EXPECT_EQ(MemoryLeft(folder), 800);

    Write("proc/self/cgroup", "5:cpu:/job\n4:memory:/box\n");
    Write("sys/fs/cgroup/memory/box/memory.limit_in_bytes", "700\n");
    Write("sys/fs/cgroup/memory/box/memory.usage_in_bytes", "100\n");
    EXPECT_EQ(MemoryLeft(folder), 600);
}

} // namespace
} // namespace ns3::fever
