#include "support/process/reporting-child.h"
#include "support/process/worker-pool.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <set>

namespace ns3::fever
{
namespace
{

TEST(ChildProcess, TellsAReturnAnExitAThrowAndASignalApart)
{
    EXPECT_TRUE(ChildProcess({}, [] {}).Wait().Succeeded());
    EXPECT_EQ(ChildProcess({}, [] { _exit(7); }).Wait().exitStatus, 7);
    EXPECT_EQ(ChildProcess({}, [] { throw std::runtime_error(""); }).Wait().exitStatus, 1);
    const ProcessEnd killed = ChildProcess({}, [] { std::raise(SIGKILL); }).Wait();
    EXPECT_EQ(killed.signal, SIGKILL);
    EXPECT_FALSE(killed.Succeeded());
}

TEST(ChildProcess, GivesWholeReportsInOrderAndThenNone)
{
    const std::string overAPipeful(1 << 20, '\n');
    ReportingChild child({}, [&](const ReportingChild::Send& send) {
        send(overAPipeful);
        send("");
        send("last");
    });
    const ChildProcess sibling({}, [] { pause(); });
    EXPECT_TRUE(child.Receive() == overAPipeful);
    EXPECT_EQ(child.Receive(), "");
    EXPECT_EQ(child.Receive(), "last");
    EXPECT_EQ(child.Receive(), std::nullopt);
    EXPECT_TRUE(child.Wait().Succeeded());
}

TEST(ChildProcess, EndsWithItsOwner)
{
    pid_t id = 0;
    {
        ReportingChild child({}, [](const ReportingChild::Send& send) {
            send(std::to_string(getpid()));
            pause();
        });
        id = std::stoi(child.Receive().value_or(""));
        EXPECT_EQ(kill(id, 0), 0);
    }
    EXPECT_NE(kill(id, 0), 0);
}

/// Every result of a pool, by task.
std::map<uint64_t, TaskResult>
ResultsOf(const WorkerPool::Options& options)
{
    WorkerPool pool(options);
    std::map<uint64_t, TaskResult> results;
    while (results.size() < options.tasks)
    {
        if (const std::optional<TaskResult> result = pool.Next())
        {
            EXPECT_TRUE(results.emplace(result->task, *result).second);
        }
    }
    return results;
}

TEST(WorkerPool, ACrashOrATimeoutCostsOnlyItsOwnTask)
{
    const auto work = [](uint64_t task, WorkerPool::Progress& progress) {
        if (task == 1)
        {
            std::raise(SIGKILL);
        }
        while (task == 3 && progress < 1) // It never gets there.
        {
            progress = 0.5;
        }
        std::raise(SIGINT);
        return std::to_string(task);
    };
    for (const bool reuse : {false, true})
    {
        const auto results = ResultsOf(
            {.tasks = 20, .jobs = 2, .reuseProcesses = reuse, .cpuSeconds = 0.1, .work = work});
        EXPECT_EQ(results.at(1).end.signal, SIGKILL);
        for (const auto& [task, result] : results)
        {
            EXPECT_EQ(result.report.value_or("none"),
                      task == 1 || task == 3 ? "none" : std::to_string(task));
            EXPECT_EQ(result.TimedOut(), task == 3);
        }
    }
}

TEST(WorkerPool, EachTaskHasAFreshProcessUnlessTheyAreReused)
{
    const auto work = [](uint64_t /*task*/, WorkerPool::Progress& /*progress*/) {
        return std::to_string(getpid());
    };
    for (const auto& [reuse, processes] : {std::pair{false, 6U}, {true, 2U}})
    {
        std::set<std::optional<std::string>> ids;
        for (const auto& [task, result] :
             ResultsOf({.tasks = 6, .jobs = 2, .reuseProcesses = reuse, .work = work}))
        {
            ids.insert(result.report);
        }
        EXPECT_EQ(ids.size(), processes);
    }
}

TEST(WorkerPool, GivesTheResultThatIsWantedThoughOthersEndFirst)
{
    const auto work = [](uint64_t task, WorkerPool::Progress& /*progress*/) {
        usleep(task == 0 ? 50'000 : 0);
        return std::to_string(task);
    };
    WorkerPool pool({.tasks = 7, .jobs = 3, .reuseProcesses = true, .work = work});
    for (uint64_t task = 0; task < 7;)
    {
        if (const std::optional<TaskResult> result = pool.Next(task))
        {
            EXPECT_EQ(result->report, std::to_string(task++));
        }
    }
}

} // namespace
} // namespace ns3::fever
