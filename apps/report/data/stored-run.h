#pragma once

#include "report/report-options.h"
#include "scenario/scenario.h"

namespace ns3::fever
{

/// Values by name, as text; a null is left out.
using NamedValues = std::map<std::string, std::string>;

/// The named value, if it is a number.
std::optional<double> NumberOf(const NamedValues& values, const std::string& name);
/// The named value, or "".
std::string TextOf(const NamedValues& values, const std::string& name);
/// The named number of seconds, or 0.
Duration DurationIn(const NamedValues& values, const std::string& name);
/// The named value for people: as a time, and as a count.
std::string TimeIn(const NamedValues& values,
                   const std::string& name,
                   const std::string& otherwise = "–");
std::string CountIn(const NamedValues& values, const std::string& name);

/// A run's folder, read so that fields and checks of other releases do no harm.
struct StoredRun
{
    std::filesystem::path folder;
    NamedValues figures; ///< The summary's scalars, by dotted name.
    std::vector<std::pair<std::string, NamedValues>> checks;
    std::vector<std::string> recoveryFields;
    std::vector<NamedValues> recoveries;
    uint32_t nodes = 0;
    Duration duration;
    std::string settings; ///< Its scenario.toml, without the embedded files.
    /// Null if this release cannot read it.
    std::optional<Scenario> scenario;
    std::vector<NamedValues> lateMessages;
    std::vector<NamedValues> processes; ///< The runs of an emulation's programs.
    std::vector<double> txPercentiles;
    /// Whether its trace gives faults, drops and phases, which the first releases' traces did not.
    bool tracesReasons = false;

    bool IsEmulated() const;
    /// False for an emulation of programs alone.
    bool HasChain() const;
    /// If the run ends stalled: the time of its last commit, or else of its start.
    std::optional<GlobalTime> StalledSince() const;
};

/// Throws InputError if the folder holds no run, a damaged one, or one of a later format.
StoredRun ReadStoredRun(const std::filesystem::path& folder);
/// The same, but only what summary.json says: no settings and no scenario.
StoredRun ReadSummary(const std::filesystem::path& folder);

/// The part of the run that the options ask for. Throws InputError if it is empty.
std::pair<GlobalTime, GlobalTime> SpanOf(const StoredRun& run, const ReportOptions& options);

} // namespace ns3::fever
