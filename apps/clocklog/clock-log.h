#pragma once

#include "support/files/text-file.h"

#include "ns3/fever-oscillator.h"
#include "ns3/fever-rate-variation.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

constexpr std::size_t MAX_CLOCK_LOG_BYTES = std::size_t{64} << 20;
/// Of a log's times and offsets. ns-3 holds an offset in 64 bits.
constexpr Duration MAX_LOGGED_TIME = Duration::Years(200);

/// What the user says outright about a log. Each is a key of [[clocks.override]].
struct ClockLogOptions
{
    std::optional<std::string> series; ///< The host, source or program, in a log of several.
    std::optional<std::string> column; ///< A table's column of offsets.
    std::optional<std::string> unit;   ///< Of a table's offsets.
    std::optional<bool> ahead;         ///< Whether a table's positive offsets mean ahead.

    bool operator==(const ClockLogOptions&) const = default;
};

/// What one row of a log says about its clock.
struct ClockReading
{
    std::size_t line = 0;
    Duration time; ///< As stamped; in a finished log, since the first offset.
    Duration behind;
    /// The daemon's frequency correction, as a ratio. Only its changes are used, not its sign.
    std::optional<double> frequency;
    /// The daemon's own bound on the clock's error, which covers its source's error too.
    std::optional<Duration> errorBound;
    /// If the stamp was read from the logged clock: how far behind that makes the stamp.
    std::optional<Duration> stampBehind;
    bool isSummary = false; ///< `behind` is the largest of several offsets, and has no sign.
    bool isLocked = true;   ///< The daemon was steering the clock.
    bool resumes = false;   ///< The daemon had no source, or no lock, just before this row.
    bool isStepped = false; ///< The daemon says that it stepped this offset away.
};

/// What a change of offset between two rows can mean.
enum class StepRule
{
    /// Two rows with one time are a step. A rate error of over 10% shows a wrong unit.
    WRITTEN,
    /// The units are sure, so a rate error of over 10% is a step too.
    SAMPLED,
    /// As SAMPLED, but stamps are coarse: rows may share one with no step between them.
    DAEMON
};

struct LoggedStep
{
    std::size_t line = 0;
    GlobalTime time;
    Duration by; ///< Negative if the clock was set back.
};

/// One clock's history, from a daemon's log or a table.
struct ClockLog
{
    std::string format;
    std::vector<ClockReading> readings;
    StepRule stepRule = StepRule::DAEMON;
    double fastestSlew = Drift::LIMIT;    ///< A large change that is faster than this is a step.
    std::string frequencyRemedy;          ///< Where to find frequencies, if the log has none.
    std::vector<std::string> assumptions; ///< How the log was read.
    std::vector<std::string> warnings;    ///< What is in doubt, or was left out.

    /// What a node's clock follows, from time 0. Empty if the log has only summaries.
    std::vector<OffsetSample> samples;
    std::vector<LoggedStep> steps;
};

/// Tells the format by the content. The log has at least one reading. Throws InputError.
ClockLog ParseClockLog(const TextFile& file, const ClockLogOptions& options);

} // namespace ns3::fever
