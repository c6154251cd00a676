#include "slurm-queue.h"

#include "support/input-error.h"
#include "support/process/run-program.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <sstream>

namespace ns3::fever
{
namespace
{

/// Runs one of Slurm's commands without the variables that would change or delay its answer.
ProgramResult
AskSlurm(const std::string& program,
         const std::string& cluster,
         const std::vector<std::string>& options)
{
    std::vector<std::string> words{"env"};
    for (char** entry = environ; *entry; ++entry)
    {
        const std::string_view text = *entry;
        const std::string name(text.substr(0, text.find('=')));
        if (name.starts_with("SQUEUE_") || name.starts_with("SCONTROL_") ||
            IsOneOf(name, {"SLURM_CLUSTERS", "SBATCH_CLUSTERS", "SBATCH_WAIT"}))
        {
            words.insert(words.end(), {"-u", name});
        }
    }
    words.push_back(program);
    if (!cluster.empty())
    {
        words.push_back("--clusters=" + cluster);
    }
    words.insert(words.end(), options.begin(), options.end());
    return RunProgram(words);
}

/// Asks about this user's jobs alone, since Slurm gives old job ids to other users' jobs.
ProgramResult
AskQueue(const std::string& cluster, std::vector<std::string> options)
{
    options.insert(options.end(), {"--noheader", "--all", fmt::format("--user={}", getuid())});
    return AskSlurm("squeue", cluster, options);
}

/// The job in a line of sbatch's answer, to which a site's wrapper may have added other lines.
std::optional<SlurmJob>
JobInAnswer(const std::string& answer, const std::string& cluster)
{
    constexpr std::string_view WORDY = "Submitted batch job ";
    std::optional<SlurmJob> job;
    std::istringstream lines(answer);
    for (std::string text; std::getline(lines, text);)
    {
        std::string_view line = TrimSpaces(text);
        std::string_view separator = ";";
        if (line.starts_with(WORDY))
        {
            line.remove_prefix(WORDY.size());
            separator = " on cluster ";
        }
        const std::size_t end = line.find(separator);
        if (const std::string id(line.substr(0, end)); IntegerIn<uint32_t>(id))
        {
            const bool named = end != std::string_view::npos;
            job = {id, named ? std::string(line.substr(end + separator.size())) : cluster};
        }
    }
    return job;
}

/// The queued job that runs `script`. It may be there although sbatch lost Slurm's reply.
std::optional<SlurmJob>
JobInQueue(const std::filesystem::path& script, const std::string& cluster)
{
    const std::string queue = "\n" + AskQueue(cluster, {"--format=%F %o"}).output;
    // Some releases list the script's arguments too.
    const std::size_t end =
        std::min(queue.find(" " + script.string() + "\n"), queue.find(" " + script.string() + " "));
    if (end == std::string::npos)
    {
        return std::nullopt;
    }
    const std::size_t start = queue.rfind('\n', end) + 1;
    return JobInAnswer(queue.substr(start, end - start), cluster);
}

/// The first word of a setting in `scontrol show config`.
std::string
ConfigValue(const std::string& config, const std::string& name)
{
    const std::size_t at = config.find('=', config.find(name));
    std::string value;
    if (at != std::string::npos)
    {
        std::istringstream(config.substr(at + 1)) >> value;
    }
    return value;
}

std::string
SlurmVariable(const char* name)
{
    const char* const value = std::getenv(name);
    return value ? value : "";
}

} // namespace

std::string
SlurmJob::CancelCommand() const
{
    return "scancel " + (cluster.empty() ? "" : "--clusters=" + Printable(cluster) + " ") +
           Printable(id);
}

std::string
ChosenCluster()
{
    std::string cluster = SlurmVariable("SLURM_CLUSTERS");
    if (cluster.find(',') != std::string::npos || FoldName(cluster) == "all")
    {
        throw InputError("SLURM_CLUSTERS is " + Quoted(cluster) +
                         ", but a sweep runs on one cluster; name only that one, or unset it");
    }
    if (const std::string other = SlurmVariable("SBATCH_CLUSTERS");
        !other.empty() && other != cluster)
    {
        throw InputError("SBATCH_CLUSTERS is " + Quoted(other) +
                         ", which only sbatch obeys; unset it, and name one cluster in "
                         "SLURM_CLUSTERS if the job is for another");
    }
    return cluster;
}

std::string
ClusterConfig(const std::string& cluster)
{
    return AskSlurm("scontrol", cluster, {"show", "config"}).output;
}

std::string
ClusterName(const std::string& config)
{
    return ConfigValue(config, "ClusterName");
}

std::size_t
ArrayLimit(const std::string& config)
{
    const auto numberAfter = [&config](const std::string& name, std::size_t otherwise) {
        const std::string value = ConfigValue(config, name);
        return value.empty() ? otherwise : std::strtoul(value.c_str(), nullptr, 10);
    };
    constexpr std::size_t SLURM_DEFAULT = 1001;
    const std::size_t size = numberAfter("MaxArraySize", SLURM_DEFAULT);
    // Every task counts as a job, and the queue is shared.
    return std::min({size,
                     numberAfter("max_array_tasks", size),
                     (numberAfter("MaxJobCount", 2 * size) + 1) / 2});
}

SlurmJob
SubmitArray(const std::string& cluster,
            std::vector<std::string> options,
            const std::filesystem::path& script,
            const std::string& argument)
{
    options.insert(options.end(), {script.string(), argument});
    const ProgramResult result = AskSlurm("sbatch", cluster, options);
    std::optional<SlurmJob> job =
        result.succeeded ? JobInAnswer(result.output, cluster) : std::nullopt;
    if (!job)
    {
        job = JobInQueue(script, cluster);
    }
    if (!job && result.succeeded)
    {
        throw std::runtime_error("sbatch answered " + Quoted(TrimSpaces(result.output)) +
                                 " in place of a job's id, and squeue shows no job for this "
                                 "folder; check each --sbatch, and run the same command again");
    }
    if (!job)
    {
        throw std::runtime_error("sbatch refused the job: " + result.errors +
                                 "\nCheck each --sbatch and SBATCH_ variable; if the array is too "
                                 "large, lower it with --tasks");
    }
    std::cerr << result.errors << (result.errors.empty() ? "" : "\n");
    return *job;
}

std::optional<JobState>
StateOf(const SlurmJob& job)
{
    const ProgramResult queue =
        AskQueue(job.cluster, {"--states=all", "--format=%F %K %t", "--jobs=" + job.id});
    if (!queue.succeeded && queue.errors.find("Invalid job id") == std::string::npos)
    {
        return std::nullopt;
    }
    JobState result;
    std::istringstream lines(queue.output);
    for (std::string line; std::getline(lines, line);)
    {
        std::string id;
        std::string tasks;
        std::string state;
        std::istringstream(line) >> id >> tasks >> state;
        if (id != job.id)
        {
            continue;
        }
        // Any other state may be followed by a run, and later releases add states.
        result.live |= !IsOneOf(state, {"BF", "CA", "CD", "DL", "F", "NF", "OOM", "PR", "TO"});
        if (const auto task = IntegerIn<std::size_t>(tasks); task && state == "CD")
        {
            result.completed.insert(*task);
        }
    }
    return result;
}

} // namespace ns3::fever
