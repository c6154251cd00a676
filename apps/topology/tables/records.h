#pragma once

#include "support/tables/headed-rows.h"
#include "topology/delay-cell.h"
#include "topology/topology.h"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// How far down a table its header is looked for.
constexpr std::size_t MAX_TITLE_ROWS = 20;
constexpr std::size_t MAX_RECORD_COLUMNS = 200;

/// Which figure to take from a file that has several for each pair.
enum class DelayStatistic
{
    TYPICAL,
    P90
};

/// Rows under headings, from delimited text or JSON: each is a site, or a pair of sites.
struct Records
{
    std::vector<std::string> headings;
    std::vector<TextRow> rows;
    DelayNotation notation;
    std::vector<std::string> warnings;
};

/// Splits a table into its titles, header and rows. Without a header, the headings are "1", "2" and
/// so on.
Records ToRecords(const TextFile& file, DelimitedText table, bool firstReader = false);

/// What the first `titleRows` rows say of the delays beneath them.
DelayNotation NotationOfTitles(const DelimitedText& table, std::size_t titleRows, bool firstReader);

/// The column that `network.columns` names for this role. Throws InputError if there is no such.
std::optional<std::size_t> NamedColumn(const TextFile& file,
                                       const Records& records,
                                       const TopologyOptions& options,
                                       const std::string& role);

/// Whether most of the values in a column are numbers.
bool IsNumericColumn(const Records& records, std::size_t column);

/// Nothing if both cells are blank. Throws InputError if they are not degrees.
std::optional<Coordinates> ReadCoordinates(const TextFile& file,
                                           const TextRow& row,
                                           std::size_t latitude,
                                           std::size_t longitude);

} // namespace ns3::fever
