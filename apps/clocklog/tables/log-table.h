#pragma once

#include "clocklog/clock-log.h"
#include "support/tables/headed-rows.h"

namespace ns3::fever
{

/// A table with the rows of one clock alone, and the roles of its columns.
struct LogTable : HeadedRows
{
    std::size_t headerLine = 0;
    std::vector<std::string> titles; ///< The lines above the headings.
    DecimalMark decimalMark = DecimalMark::UNKNOWN;
    std::string series; ///< What the rows are labelled with, if they were chosen by a label.
    std::size_t time = 0;
    std::optional<std::size_t> date; ///< If `time` holds only the time of day.
    std::size_t offset = 0;
    std::optional<std::size_t> frequency;

    /// The offsets' heading; or, under one such as "Value", the label that names the metric.
    const std::string& OffsetName() const;
};

/// Finds the headings, and chooses the rows and columns. The table has rows. Throws InputError.
LogTable FindLogTable(const TextFile& file, const ClockLogOptions& options);

} // namespace ns3::fever
