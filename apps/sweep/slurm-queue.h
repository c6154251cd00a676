#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::fever
{

struct SlurmJob
{
    std::string id;
    std::string cluster; ///< Empty for the one that this machine belongs to.

    /// The command with which a user ends it.
    std::string CancelCommand() const;
};

struct JobState
{
    bool live = false;               ///< Whether a task runs, or may yet.
    std::set<std::size_t> completed; ///< The tasks that ended with status 0.
};

/// The cluster that the environment names, or "". Throws InputError if it names no single one.
std::string ChosenCluster();

/// The text of `scontrol show config`; empty if Slurm does not answer.
std::string ClusterConfig(const std::string& cluster);

/// The cluster's name, from that text.
std::string ClusterName(const std::string& config);

/// The most tasks in an array, from that text.
std::size_t ArrayLimit(const std::string& config);

/// Submits `script` with one argument, and passes on sbatch's warnings. Throws if no job is queued.
SlurmJob SubmitArray(const std::string& cluster,
                     std::vector<std::string> options,
                     const std::filesystem::path& script,
                     const std::string& argument);

/// Null if Slurm does not answer.
std::optional<JobState> StateOf(const SlurmJob& job);

} // namespace ns3::fever
