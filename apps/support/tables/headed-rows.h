#pragma once

#include "delimited-text.h"
#include "support/units/stated-unit.h"

#include <functional>
#include <optional>
#include <span>

namespace ns3::fever
{

/// A table without its titles, notes and repeated headers.
struct HeadedRows
{
    std::vector<std::string> headings; ///< Each with its unit, if a row of units follows them.
    std::vector<TextRow> rows;
    std::vector<std::string> warnings;
};

/**
 * Takes the rows out of `body`, leaving out with a warning those that `isNote` picks. If `header`
 * is null, the headings are "1", "2" and so on. Throws InputError if a row has too many cells.
 */
HeadedRows TakeHeadedRows(const TextFile& file,
                          const TextRow* header,
                          std::span<TextRow> body,
                          UnitLookup unitNamed,
                          const std::function<bool(const TextRow&)>& isNote);

/// Whether the row holds only units for the headings above it: "ms", "(deg)".
bool IsUnitsRow(const TextRow& row, UnitLookup unitNamed = DelayUnitNamed);

/// Whether a row or column of this name sums up the others: "Total", "Average".
bool IsSummaryName(std::string_view name);

/**
 * The column that gives the unit of the column `value`, row by row: "rtt_unit" before plain "unit",
 * and never "distance_unit". `namesQuantity` knows other headings for what `value` holds.
 */
std::optional<std::size_t> FindUnitColumn(const std::vector<std::string>& headings,
                                          std::size_t value,
                                          bool (*namesQuantity)(std::string_view heading));

} // namespace ns3::fever
