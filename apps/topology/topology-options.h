#pragma once

#include "ns3/fever-time.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// How a table arranges its cells, in the order of TableLayoutNames().
enum class TableLayout
{
    SQUARE,   ///< A row and a column for each site, with names above them, beside them or both.
    MATRIX,   ///< The same with no names.
    TRIANGLE, ///< Half of a matrix, without the diagonal.
    PAIRS,    ///< A row for each source and target.
    SITES     ///< A row for each site, with its coordinates.
};

/// What a file cannot say about itself.
struct TopologyOptions
{
    /// Whether a latency table holds round trips; if not given, it is taken to.
    std::optional<bool> roundTrip;
    /// Headings, or JSON keys, by their role: one of TopologyColumnRoles().
    std::map<std::string, std::string> columns;
    std::optional<TableLayout> layout;
    /// Of a delay that is written as a bare number.
    std::optional<Duration> unit;
    /// Whether a table's delays are those of links to route over, and not of whole paths.
    bool links = false;
    /// Whether to read as `network.reader = 1` does, mistakes and all, to repeat a stored run.
    bool firstReader = false;
};

/// The keys that `network.columns` may have.
std::vector<std::string> TopologyColumnRoles();

// What `network.values`, `network.layout` and `network.unit` may be.
std::vector<std::string> TableValueKinds();
std::vector<std::string> TableLayoutNames();
std::vector<std::string> DelayUnitNames();

/// `network.layout = "pairs"`, for a message.
std::string LayoutSetting(TableLayout layout);

/// The options that these keys of a scenario stand for. Each must be one of its choices above.
TopologyOptions TopologyOptionsOf(const std::optional<std::string>& values,
                                  const std::optional<std::string>& layout,
                                  const std::optional<std::string>& unit,
                                  const std::optional<std::map<std::string, std::string>>& columns);

} // namespace ns3::fever
