#include "slurm.h"

#include "local-runs.h"
#include "sbatch-request.h"
#include "stored/run-record.h"
#include "stored/versions.h"
#include "support/files/output-file.h"
#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/process/run-program.h"
#include "support/terminal.h"
#include "support/text/hash.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <set>
#include <sstream>

namespace ns3::fever
{
namespace
{

/// The runs of each task: a line of slurm/tasks.
std::vector<std::vector<std::size_t>>
ReadTasks(const std::filesystem::path& folder, const Sweep& sweep)
{
    std::vector<std::vector<std::size_t>> tasks;
    std::istringstream lines(StoredText(folder / "slurm/tasks"));
    for (std::string line; std::getline(lines, line);)
    {
        std::vector<std::size_t>& runs = tasks.emplace_back();
        std::istringstream numbers(line);
        for (std::size_t run = 0; numbers >> run && run < sweep.Runs();)
        {
            runs.push_back(run);
        }
    }
    return tasks;
}

/// Puts all that the tasks need in the folder, so that a rebuild or an edit cannot reach them.
void
StageJob(const std::filesystem::path& folder,
         const SweepPlan& plan,
         const std::vector<std::size_t>& runs,
         std::size_t tasks,
         const std::string& script)
{
    const std::filesystem::path slurm = folder / "slurm";
    std::filesystem::remove_all(slurm / "points");
    std::filesystem::create_directories(slurm / "points");
    std::vector<std::string> lines(tasks);
    std::set<std::size_t> points;
    for (std::size_t i = 0; i < runs.size(); ++i)
    {
        lines[i % tasks] += fmt::format("{} ", runs[i]);
        points.insert(plan.sweep.PointOf(runs[i]));
        std::filesystem::remove_all(folder / plan.sweep.FolderOf(runs[i]));
    }
    for (const std::size_t point : points)
    {
        WriteWholeFile(slurm / "points" / plan.sweep.points[point].id,
                       plan.scenarios[point].Text());
    }
    OutputFile list(slurm / "tasks");
    for (const std::string& line : lines)
    {
        list.Write(line + "\n");
    }
    list.Publish();
    WriteWholeFile(slurm / "job.sh", script);
    WriteWholeFile(slurm / "fever", StoredText("/proc/self/exe"));
    std::filesystem::permissions(slurm / "fever",
                                 std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
}

void
PauseFor(int tenths)
{
    for (; tenths > 0; --tenths)
    {
        ThrowIfInterrupted();
        usleep(100'000);
    }
}

/// An NFS client remembers that a file was missing, until the folder around it is opened again.
void
RefreshFolder(const std::filesystem::path& folder)
{
    std::error_code ignored;
    const std::filesystem::directory_iterator opened(folder, ignored);
}

bool
HasRecord(const std::filesystem::path& folder, const Sweep& sweep, std::size_t run)
{
    const std::filesystem::path own = folder / sweep.FolderOf(run);
    RefreshFolder(own);
    return ReadRunRecord(own).status != "missing";
}

/**
 * The runs that an ended job left without a record, each with the reason. A task that completed has
 * made all its runs, so this waits for a shared file system to show them.
 */
std::map<std::size_t, std::string>
UnmadeRuns(const std::filesystem::path& folder, const Sweep& sweep, const JobState& state)
{
    constexpr int MOST_SECONDS = 90; // By default, NFS caches a folder for up to 60 s.
    std::map<std::size_t, std::size_t> taskOf;
    const std::vector<std::vector<std::size_t>> tasks = ReadTasks(folder, sweep);
    for (std::size_t task = 0; task < tasks.size(); ++task)
    {
        for (const std::size_t run : tasks[task])
        {
            taskOf[run] = task;
        }
    }
    const auto isMade = [&state](const auto& run) { return state.completed.contains(run.second); };
    for (int second = 0;; ++second)
    {
        RefreshFolder(folder);
        RefreshFolder(folder / "runs");
        std::erase_if(taskOf, [&](const auto& run) { return HasRecord(folder, sweep, run.first); });
        if (second == MOST_SECONDS || std::none_of(taskOf.begin(), taskOf.end(), isMade))
        {
            break;
        }
        if (second == 0)
        {
            std::cerr << "The job has ended; waiting for its results to appear in the folder.\n";
        }
        PauseFor(10);
    }
    std::map<std::size_t, std::string> reasons;
    for (const auto& run : taskOf)
    {
        reasons[run.first] = isMade(run) ? "its Slurm task completed, but no result appeared here; "
                                           "check that the nodes share this folder"
                                         : "its Slurm task ended first; see the logs in slurm/";
    }
    return reasons;
}

} // namespace

void
CheckSlurm(const SlurmOptions& options)
{
    CheckSbatchOptions(options.sbatch);
    ChosenCluster();
    if (!RunProgram({"sbatch", "--version"}).found)
    {
        throw InputError("--slurm needs sbatch, which is not on the PATH; run this on the "
                         "cluster's login node, or leave --slurm out to use this machine");
    }
}

std::optional<SlurmJob>
LiveJob(const std::filesystem::path& folder, const Sweep& sweep)
{
    SlurmJob job{StoredText(folder / "slurm/job"), StoredText(folder / "slurm/cluster")};
    if (job.id.empty())
    {
        return std::nullopt;
    }
    if (job.cluster.empty())
    {
        job.cluster = ChosenCluster();
    }
    else if (job.cluster == ClusterName(ClusterConfig("")))
    {
        job.cluster.clear(); // Asking for a cluster by name needs Slurm's accounting database.
    }
    const std::optional<JobState> state = StateOf(job);
    if (!state)
    {
        throw std::runtime_error(fmt::format(
            "squeue cannot say whether job {}{} still writes to this folder; if it has ended, "
            "remove {}",
            Printable(job.id),
            job.cluster.empty() ? "" : " on the cluster " + Quoted(job.cluster),
            (folder / "slurm/job").string()));
    }
    if (state->live)
    {
        return job;
    }
    // A run that is not visible yet would be deleted and made again.
    if (StoredText(folder / "sweep.json") == SweepJson(sweep))
    {
        UnmadeRuns(folder, sweep, *state);
    }
    std::filesystem::remove(folder / "slurm/job");
    return std::nullopt;
}

SlurmJob
SubmitRuns(const std::filesystem::path& folder,
           const SweepPlan& plan,
           const std::vector<std::size_t>& runs,
           const SlurmOptions& options)
{
    const std::string cluster = ChosenCluster();
    const std::string config = ClusterConfig(cluster);
    const std::size_t limit = ArrayLimit(config);
    if (limit == 0)
    {
        throw std::runtime_error("this Slurm allows no job arrays; run the sweep without --slurm, "
                                 "inside one job");
    }
    const std::size_t tasks = std::min({runs.size(), limit, options.tasks.value_or(limit)});
    const std::filesystem::path whole = std::filesystem::absolute(folder);
    SbatchRequest request = RequestFor(whole, plan.sweep.name, options.sbatch);
    request.options.push_back(fmt::format("--array=0-{}", tasks - 1) +
                              (options.atOnce ? fmt::format("%{}", *options.atOnce) : ""));
    StageJob(folder, plan, runs, tasks, request.script);

    SlurmJob job = SubmitArray(cluster, request.options, whole / "slurm/job.sh", whole.string());
    // Clusters may share a file system, and each counts its own jobs.
    WriteWholeFile(folder / "slurm/cluster",
                   job.cluster.empty() ? ClusterName(config) : job.cluster);
    WriteWholeFile(folder / "slurm/job", job.id);
    std::cerr << "Submitted Slurm job " << job.id << ": " << CountOf(runs.size(), "run") << " in "
              << CountOf(tasks, "task") << ".\n";
    return job;
}

void
AwaitJob(const std::filesystem::path& folder, const Sweep& sweep, const SlurmJob& job)
{
    constexpr int LONGEST_PAUSE = 150; // In tenths of a second, to spare Slurm's controller.
    constexpr int MOST_SILENCES = 40;
    std::vector<std::size_t> left;
    for (const std::vector<std::size_t>& runs : ReadTasks(folder, sweep))
    {
        left.insert(left.end(), runs.begin(), runs.end());
    }
    const std::size_t all = left.size();
    ProgressBar bar;
    JobState ended;
    for (int poll = 0, silences = 0;; ++poll)
    {
        PauseFor(std::min(5 + poll, LONGEST_PAUSE));
        const std::optional<JobState> state = StateOf(job);
        silences = state ? 0 : silences + 1;
        if (silences == MOST_SILENCES)
        {
            throw std::runtime_error("squeue no longer answers; when it does, the same command "
                                     "collects job " +
                                     job.id);
        }
        if (state && !state->live)
        {
            ended = *state;
            break;
        }
        std::erase_if(left, [&](std::size_t run) { return HasRecord(folder, sweep, run); });
        if (bar.IsDue())
        {
            bar.Show(
                1 - static_cast<double>(left.size()) / static_cast<double>(all),
                fmt::format("{} of {}, job {}", all - left.size(), CountOf(all, "run"), job.id));
        }
    }
    for (const auto& [run, reason] : UnmadeRuns(folder, sweep, ended))
    {
        RecordFailure(folder / sweep.FolderOf(run), {"failed", reason});
    }
    std::filesystem::remove(folder / "slurm/job");
    std::filesystem::remove(folder / "slurm/fever");
    std::filesystem::remove_all(folder / "slurm/points");
}

bool
RunTask(const std::filesystem::path& folder, std::size_t task)
{
    const Sweep sweep = ReadSweep(folder);
    const std::vector<std::vector<std::size_t>> tasks = ReadTasks(folder, sweep);
    if (task >= tasks.size())
    {
        throw InputError(fmt::format("--task: the job in {} has {}; submit it with --slurm",
                                     Quoted(folder.string()),
                                     CountOf(tasks.size(), "task")));
    }
    if (sweep.program != ProgramHash())
    {
        throw std::runtime_error("this node's libraries are not those of the machine that "
                                 "submitted the sweep; compare fever --version on both");
    }
    const auto isDone = [&](std::size_t run) {
        return ReadRunRecord(folder / sweep.FolderOf(run)).status == "ok";
    };
    std::vector<std::size_t> runs = tasks[task];
    std::erase_if(runs, isDone); // Slurm may have requeued the task.
    RunLocally(folder, sweep, runs, 1, [&](std::size_t point) {
        std::string text = StoredText(folder / "slurm/points" / sweep.points[point].id);
        if (HashOf(text) != sweep.points[point].id)
        {
            throw std::runtime_error("its scenario in slurm/points is missing or changed");
        }
        return text;
    });
    return std::all_of(runs.begin(), runs.end(), isDone);
}

} // namespace ns3::fever
