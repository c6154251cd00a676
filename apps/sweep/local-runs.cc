#include "local-runs.h"

#include "emulate/emulated-folder.h"
#include "run/run-folder.h"
#include "scenario/scenario-file.h"
#include "stored/run-record.h"
#include "support/files/output-file.h"
#include "support/files/stored-text.h"
#include "support/process/interrupt.h"
#include "support/process/memory-guard.h"
#include "support/process/worker-pool.h"
#include "support/terminal.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <set>

namespace ns3::fever
{
namespace
{

RunRecord
FailureOf(const TaskResult& result, const std::filesystem::path& log, double timeLimit)
{
    const ProcessEnd& end = result.end;
    if (result.TimedOut())
    {
        const Duration limit = Duration::Micros(static_cast<int64_t>(timeLimit * 1e6));
        return {"timeout",
                "it exceeded the limit of " + Describe(limit) + " of CPU time",
                timeLimit};
    }
    if (end.exitStatus == CHILD_OUT_OF_MEMORY)
    {
        return {"failed", "it ran out of memory; try fewer --jobs or fewer nodes"};
    }
    const std::string said = StoredText(log);
    std::string error = Printable(said.substr(0, std::min<std::size_t>(said.find('\n'), 300)));
    if (end.signal != 0)
    {
        error = "it ended by the signal " + Quoted(strsignal(end.signal)) +
                (end.signal == SIGKILL ? ", as when memory runs out" : "") +
                (error.empty() ? "" : ": " + error);
    }
    return {"failed", error};
}

/// Looks after each run's folder, from before its worker starts until after that has ended.
class FolderKeeper
{
  public:
    using ScenarioOf = std::function<std::string(std::size_t point)>;

    FolderKeeper(const std::filesystem::path& folder,
                 const Sweep& sweep,
                 const ScenarioOf& scenarioOf)
        : m_folder(folder),
          m_sweep(sweep),
          m_scenarioOf(scenarioOf)
    {
    }

    /// Removes the folders of runs that were cut short.
    ~FolderKeeper()
    {
        for (const std::size_t run : m_open)
        {
            std::error_code ignored;
            if (!std::filesystem::exists(FolderOf(run) / "summary.json", ignored))
            {
                std::filesystem::remove_all(FolderOf(run), ignored);
            }
        }
    }

    FolderKeeper(const FolderKeeper&) = delete;
    FolderKeeper& operator=(const FolderKeeper&) = delete;

    void Open(std::size_t run)
    {
        std::filesystem::remove_all(FolderOf(run));
        std::filesystem::create_directories(FolderOf(run));
        m_open.insert(run);
    }

    /// Makes the run. This is the only part that happens in the worker.
    void Fill(std::size_t run, WorkerPool::Progress& progress) const
    {
        std::signal(SIGTERM, SIG_DFL); // A user may end one run, and let the sweep go on.
        dup2(open(LogOf(run).c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666), STDERR_FILENO);
        const Scenario scenario = ScenarioFor(run);
        const auto onTick = [&](GlobalTime now) {
            progress = std::max(progress.load(), now.InSeconds() / scenario.duration.InSeconds());
        };
        if (scenario.emulated)
        {
            EmulateIntoFolder(scenario, FolderOf(run), onTick);
        }
        else
        {
            RunIntoFolder(scenario, FolderOf(run), onTick);
        }
    }

    /// Returns whether the run finished. If it did not, its folder now says why.
    bool Close(std::size_t run, const TaskResult& result)
    {
        m_open.erase(run);
        const std::filesystem::path folder = FolderOf(run);
        const RunRecord failure = FailureOf(result, LogOf(run), m_sweep.timeLimit);
        if (StoredText(LogOf(run)).empty())
        {
            std::filesystem::remove(LogOf(run));
        }
        if (std::filesystem::exists(folder / "summary.json"))
        {
            return true;
        }
        for (const auto& file : std::filesystem::directory_iterator(folder))
        {
            if (file.path().extension() == ".partial" && !file.is_directory())
            {
                std::filesystem::remove(file.path());
            }
        }
        ThrowIfInterrupted(); // A signal to the whole group is not the run's failure.
        WriteWholeFile(folder / "scenario.toml", WriteScenario(ScenarioFor(run)));
        RecordFailure(folder, failure);
        return false;
    }

  private:
    std::filesystem::path FolderOf(std::size_t run) const
    {
        return m_folder / m_sweep.FolderOf(run);
    }

    std::filesystem::path LogOf(std::size_t run) const
    {
        return FolderOf(run) / "log.txt";
    }

    Scenario ScenarioFor(std::size_t run) const
    {
        ScenarioSource source = ScenarioSource::FromText(m_scenarioOf(m_sweep.PointOf(run)));
        source.emulated = m_sweep.emulated;
        // Reading draws the times of random windows from the seed, so it is set first.
        return ReadScenario(source.Set("seed=" + std::to_string(m_sweep.SeedOf(run))));
    }

    const std::filesystem::path& m_folder;
    const Sweep& m_sweep;
    const ScenarioOf& m_scenarioOf;
    std::set<std::size_t> m_open;
};

} // namespace

void
RunLocally(const std::filesystem::path& folder,
           const Sweep& sweep,
           const std::vector<std::size_t>& runs,
           std::size_t jobs,
           const std::function<std::string(std::size_t point)>& scenarioOf)
{
    // This must outlast the workers, which write in the folders.
    FolderKeeper folders(folder, sweep, scenarioOf);
    WorkerPool pool({.tasks = runs.size(),
                     .jobs = jobs,
                     .cpuSeconds = sweep.timeLimit,
                     .closeFiles = true, // The lock on the folder must end with this process.
                     .failure = {"cannot start a run", "try fewer --jobs"},
                     .prepare = [&](uint64_t task) { folders.Open(runs[task]); },
                     .work =
                         [&](uint64_t task, WorkerPool::Progress& progress) {
                             folders.Fill(runs[task], progress);
                             return std::string();
                         }});
    ProgressBar bar;
    for (std::size_t ended = 0, failed = 0; ended < runs.size();)
    {
        if (const std::optional<TaskResult> result = pool.Next())
        {
            ++ended;
            failed += folders.Close(runs[result->task], *result) ? 0 : 1;
        }
        if (bar.IsDue())
        {
            bar.Show((static_cast<double>(ended) + pool.PartlyDone()) /
                         static_cast<double>(runs.size()),
                     fmt::format("{} of {}{}",
                                 ended,
                                 CountOf(runs.size(), "run"),
                                 failed > 0 ? fmt::format(", {} failed", failed) : ""));
        }
    }
}

} // namespace ns3::fever
