#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

/// Columns of runs.csv, each with its cell.
using Cells = std::vector<std::pair<std::string, std::string>>;

/// What became of one run of a sweep, as its folder tells.
struct RunRecord
{
    std::string status = "missing"; ///< Or "ok", "failed", "timeout".
    std::string error;
    double timeLimit = 0; ///< The one that a timeout passed.
    Cells cells;          ///< Of its summary.
};

/// A summary that cannot be read counts as none, as after a power cut.
RunRecord ReadRunRecord(const std::filesystem::path& folder);

/// Leaves a failure.json in the run's folder.
void RecordFailure(const std::filesystem::path& folder, const RunRecord& failure);

/// The columns that a summary of this release gives, apart from its checks.
Cells BlankCells(bool emulated = false);

} // namespace ns3::fever
