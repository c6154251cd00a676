#pragma once

#include "slurm-queue.h"
#include "sweep-plan.h"

#include <optional>

namespace ns3::fever
{

struct SlurmOptions
{
    std::vector<std::string> sbatch;   ///< The user's own options, a word each.
    std::optional<std::size_t> atOnce; ///< The most tasks that may run together.
    std::optional<std::size_t> tasks;  ///< The most in the array, if below Slurm's limit.
};

/// Throws InputError if Slurm is not installed, or if an option or variable would break the job
/// array.
void CheckSlurm(const SlurmOptions& options);

/**
 * The job that an earlier command submitted for this folder, if it has not ended. If it has, this
 * returns once its results are visible.
 */
std::optional<SlurmJob> LiveJob(const std::filesystem::path& folder, const Sweep& sweep);

/// Submits these runs as one job array.
SlurmJob SubmitRuns(const std::filesystem::path& folder,
                    const SweepPlan& plan,
                    const std::vector<std::size_t>& runs,
                    const SlurmOptions& options);

/// Waits for the folder's job to end, and records the runs that it left unmade as failed.
void AwaitJob(const std::filesystem::path& folder, const Sweep& sweep, const SlurmJob& job);

/// Makes the runs of one task of the folder's job. Returns whether all succeeded.
bool RunTask(const std::filesystem::path& folder, std::size_t task);

} // namespace ns3::fever
