#pragma once

#include "clocklog/clock-log.h"

#include <functional>

namespace ns3::fever
{

/// A line of a daemon's log, split at spaces.
struct LogLine
{
    std::size_t number = 0;
    std::vector<std::string_view> fields; ///< Into the file's text. At least one.
    bool isLast = false;

    /// Empty beyond the end of the line.
    std::string_view Field(std::size_t index) const;
    std::optional<double> Number(std::size_t index) const;
    /// The field as a count of `unit`, such as "s". Nothing if it is beyond MAX_LOGGED_TIME.
    std::optional<Duration> Time(std::size_t index, std::string_view unit) const;
};

/// Calls `visit` for each line that is neither blank nor a comment, until `visit` returns false.
void ForEachLogLine(const TextFile& file, const std::function<bool(const LogLine&)>& visit);

/// The first line that begins with a digit, unless the headings of a table of offsets come first.
std::optional<LogLine> FirstLogRow(const TextFile& file);

/**
 * Calls `read` for each line that begins with a digit; others are banners. `read` returns false if
 * the line is not like `example`, which throws InputError. The last line is only warned of, since a
 * log may be copied while it is being written.
 */
void ReadLogRows(const TextFile& file,
                 const std::string& example,
                 ClockLog& log,
                 const std::function<bool(const LogLine&)>& read);

/// What ReadLogRows() does with a line that cannot be read.
void RejectLogLine(const TextFile& file,
                   const LogLine& line,
                   const std::string& example,
                   ClockLog& log);

/// The error for a log in which no row is of use.
[[noreturn]] void RefuseEmptyLog(const TextFile& file, const ClockLog& log);

} // namespace ns3::fever
