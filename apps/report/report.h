#pragma once

#include "report-options.h"

#include <filesystem>

namespace ns3::fever
{

/// Writes the report of the run or sweep in `folder`, and prints its path. Throws InputError if the
/// folder holds neither, and std::runtime_error if gnuplot is missing or fails.
void WriteReport(const std::filesystem::path& folder, const ReportOptions& options);

/// The same, but a report that cannot be written is only a warning.
void OfferReport(const std::filesystem::path& folder, const ReportOptions& options);

/// Removes what reports derived from the results in `folder`, which are about to change.
void RemoveReport(const std::filesystem::path& folder);

/// Writes the run's trace as perfetto.json, and prints its path. Throws InputError.
void ExportToPerfetto(const std::filesystem::path& folder, const ReportOptions& options);

} // namespace ns3::fever
