#include "slurm.h"

#include "local-runs.h"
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
#include <set>
#include <sstream>

namespace ns3::fever
{
namespace
{

/// The script gets paths as arguments, so that the shell never interprets a user's text.
constexpr const char* JOB_SCRIPT = "#!/bin/sh\n"
                                   "exec \"$1/slurm/fever\" sweep \"$1\" --task "
                                   "\"$SLURM_ARRAY_TASK_ID\"\n";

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
         std::size_t tasks)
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
    WriteWholeFile(slurm / "job.sh", JOB_SCRIPT);
    WriteWholeFile(slurm / "fever", StoredText("/proc/self/exe"));
    std::filesystem::permissions(slurm / "fever",
                                 std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
}

/// Null if Slurm does not answer.
std::optional<bool>
IsQueued(const std::string& job)
{
    // The query names the user too, since Slurm gives old job ids to other users' jobs.
    const ProgramResult queue = RunProgram({"squeue",
                                            "--noheader",
                                            "--all",
                                            "--states=PD,R,S,CF,CG,RQ,RH,RF,RD,ST,SI,SO,RS",
                                            "--format=%F",
                                            fmt::format("--user={}", getuid()),
                                            "--jobs=" + job});
    if (queue.succeeded || queue.errors.find("Invalid job id") != std::string::npos)
    {
        return !queue.output.empty();
    }
    return std::nullopt;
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

} // namespace

void
CheckSlurm(const SlurmOptions& options)
{
    for (const std::string& word : options.sbatch)
    {
        for (const char* own : {"-a", "--array", "--wrap", "--test-only", "-M", "--cluster"})
        {
            if (word.starts_with(own) && !word.starts_with("--cluster-"))
            {
                throw InputError("--sbatch: " + Quoted(word) +
                                 " would change the job array that fever submits and follows; "
                                 "remove it, and size the array with --tasks and --jobs");
            }
        }
    }
    if (!RunProgram({"sbatch", "--version"}).found)
    {
        throw InputError("--slurm needs sbatch, which is not on the PATH; run this on the "
                         "cluster's login node, or leave --slurm out to use this machine");
    }
}

std::size_t
ArrayLimit(const std::string& config)
{
    const auto numberAfter = [&config](const std::string& name, std::size_t otherwise) {
        const std::size_t at = config.find('=', config.find(name));
        return at == std::string::npos ? otherwise : std::strtoul(&config[at + 1], nullptr, 10);
    };
    constexpr std::size_t SLURM_DEFAULT = 1001;
    const std::size_t size = numberAfter("MaxArraySize", SLURM_DEFAULT);
    // Every task counts as a job, and the queue is shared.
    return std::min({size,
                     numberAfter("max_array_tasks", size),
                     (numberAfter("MaxJobCount", 2 * size) + 1) / 2});
}

std::optional<std::string>
LiveJob(const std::filesystem::path& folder)
{
    const std::string job = StoredText(folder / "slurm/job");
    if (job.empty())
    {
        return std::nullopt;
    }
    const std::optional<bool> queued = IsQueued(job);
    if (!queued)
    {
        throw std::runtime_error("squeue cannot say whether job " + Printable(job) +
                                 " still writes to this folder; if it has ended, remove " +
                                 (folder / "slurm/job").string());
    }
    if (!*queued)
    {
        std::filesystem::remove(folder / "slurm/job");
    }
    return *queued ? std::optional(job) : std::nullopt;
}

std::string
SubmitRuns(const std::filesystem::path& folder,
           const SweepPlan& plan,
           const std::vector<std::size_t>& runs,
           const SlurmOptions& options)
{
    const std::size_t limit = ArrayLimit(RunProgram({"scontrol", "show", "config"}).output);
    if (limit == 0)
    {
        throw std::runtime_error("this Slurm allows no job arrays; run the sweep without --slurm, "
                                 "inside one job");
    }
    const std::size_t tasks = std::min({runs.size(), limit, options.tasks.value_or(limit)});
    StageJob(folder, plan, runs, tasks);

    const std::filesystem::path whole = std::filesystem::absolute(folder);
    std::vector<std::string> words{"sbatch",
                                   "--job-name=fever-" + Printable(plan.sweep.name),
                                   "--chdir=" + (whole / "slurm").string(),
                                   "--output=%A_%a.log"};
    words.insert(words.end(), options.sbatch.begin(), options.sbatch.end());
    words.insert(words.end(),
                 {"--parsable",
                  fmt::format("--array=0-{}", tasks - 1) +
                      (options.atOnce ? fmt::format("%{}", *options.atOnce) : ""),
                  (whole / "slurm/job.sh").string(),
                  whole.string()});
    const ProgramResult result = RunProgram(words);
    std::string job = result.output.substr(0, result.output.find_first_not_of("0123456789"));
    if (!result.succeeded || job.empty())
    {
        throw std::runtime_error(fmt::format("sbatch refused the job: {}\nCheck each --sbatch; if "
                                             "the array of {} is too large, lower it with --tasks",
                                             result.errors,
                                             CountOf(tasks, "task")));
    }
    WriteWholeFile(folder / "slurm/job", job);
    std::cerr << result.errors << (result.errors.empty() ? "" : "\n") << "Submitted Slurm job "
              << job << ": " << CountOf(runs.size(), "run") << " in " << CountOf(tasks, "task")
              << ".\n";
    return job;
}

void
AwaitJob(const std::filesystem::path& folder, const Sweep& sweep, const std::string& job)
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
    for (int poll = 0, silences = 0;; ++poll)
    {
        PauseFor(std::min(5 + poll, LONGEST_PAUSE));
        const std::optional<bool> queued = IsQueued(job);
        silences = queued ? 0 : silences + 1;
        if (silences == MOST_SILENCES)
        {
            throw std::runtime_error("squeue no longer answers; when it does, the same command "
                                     "collects job " +
                                     job);
        }
        std::erase_if(left, [&](std::size_t run) {
            return ReadRunRecord(folder / sweep.FolderOf(run)).status != "missing";
        });
        if (!queued.value_or(true))
        {
            break;
        }
        if (bar.IsDue())
        {
            bar.Show(1 - static_cast<double>(left.size()) / static_cast<double>(all),
                     fmt::format("{} of {}, job {}", all - left.size(), CountOf(all, "run"), job));
        }
    }
    for (const std::size_t run : left)
    {
        RecordFailure(folder / sweep.FolderOf(run),
                      {"failed", "its Slurm task ended first; see the logs in slurm/"});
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
