#include "table-file.h"

#include "first-layout.h"
#include "json-records.h"
#include "layout.h"
#include "site-list.h"
#include "square-table.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "table-text.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

bool
NamesAnyRole(const TopologyOptions& options, std::initializer_list<std::string_view> roles)
{
    return std::ranges::any_of(options.columns,
                               [&](const auto& entry) { return IsOneOf(entry.first, roles); });
}

Topology
ReadPairsOrSites(const TextFile& file,
                 const Records& records,
                 const TopologyOptions& options,
                 DelayStatistic statistic,
                 std::optional<TableLayout> layout)
{
    const bool pairsNamed = NamesAnyRole(options, {"source", "target", "value", "p90"});
    const bool sitesNamed = NamesAnyRole(options, {"name", "latitude", "longitude"});
    const bool pairsFirst = pairsNamed || (!sitesNamed && HeadingsSuggestPairs(records));
    for (const bool pairs : {pairsFirst, !pairsFirst})
    {
        const TableLayout tried = pairs ? TableLayout::PAIRS : TableLayout::SITES;
        if (records.rows.empty() || layout.value_or(tried) != tried)
        {
            continue;
        }
        if (auto topology = pairs ? ReadLongTable(file, records, options, statistic)
                                  : ReadSiteList(file, records, options))
        {
            RefuseOtherOptions(file, options, pairs ? "table of pairs" : "list of sites", tried);
            topology->warnings.insert(topology->warnings.begin(),
                                      records.warnings.begin(),
                                      records.warnings.end());
            return std::move(*topology);
        }
    }
    if (records.rows.empty() || records.headings.size() < 3)
    {
        throw InputError(MessagePrefix(file) +
                         "holds no delays or coordinates in a known shape; give rows of "
                         "from,to,one_way_ms or of name,latitude,longitude, a square table, the "
                         "same as JSON, or a GML or GraphML graph");
    }
    if (layout)
    {
        throw InputError(MessagePrefix(file) + "the roles of its columns " +
                         QuotedList(records.headings) + " are unclear; set network.columns = " +
                         (layout == TableLayout::PAIRS
                              ? R"({source = "...", target = "...", value = "..."})"
                              : R"({name = "...", latitude = "...", longitude = "..."})"));
    }
    throw InputError(
        MessagePrefix(file) +
        "is not a square table whose rows and columns name the "
        "same sites, and the roles of its columns " +
        QuotedList(records.headings) +
        " are unclear; set network.columns = {source = \"...\", target = \"...\", "
        "value = \"...\"}, or {name = \"...\", latitude = \"...\", longitude = \"...\"}");
}

/// `around` is what the JSON round the rows states of them.
Topology
ReadRows(const TextFile& file,
         DelimitedText table,
         const DelayNotation& around,
         const TopologyOptions& options,
         DelayStatistic statistic)
{
    const auto completed = [&](DelayNotation notation) {
        notation.unit = notation.unit ? notation.unit : around.unit;
        notation.roundTrip = notation.roundTrip ? notation.roundTrip : around.roundTrip;
        return notation;
    };
    ChosenLayout chosen = options.firstReader ? ChooseFirstLayout(table.rows, options)
                                              : ChooseLayout(file, table, options);
    if (chosen.grid)
    {
        RefuseOtherOptions(file, options, "square table", chosen.layout);
        const DelayNotation notation =
            completed(NotationOfTitles(table, chosen.grid->titleRows, options.firstReader));
        table = {};
        return ReadSquareTable(file, std::move(*chosen.grid), notation, options);
    }
    Records records = ToRecords(file, std::move(table), options.firstReader);
    records.notation = completed(records.notation);
    return ReadPairsOrSites(file, records, options, statistic, chosen.layout);
}

Topology
ReadJsonTable(const TextFile& file,
              const JsonNode& json,
              const TopologyOptions& options,
              DelayStatistic statistic)
{
    JsonRecords laidOut = JsonAsRecords(file, json, statistic, options.firstReader);
    Records& records = laidOut.records;
    if (!laidOut.rows && !laidOut.square)
    {
        // Any other layout is refused once the records have been read.
        if (options.layout == TableLayout::PAIRS || options.layout == TableLayout::SITES)
        {
            return ReadPairsOrSites(file, records, options, statistic, options.layout);
        }
        return ReadPairsOrSites(file, records, options, statistic, std::nullopt);
    }
    const std::vector<std::string> warnings = records.warnings;
    if (laidOut.square)
    {
        RefuseOtherOptions(file, options, "square table", TableLayout::SQUARE);
    }
    Topology topology =
        laidOut.rows
            ? ReadRows(file, std::move(*laidOut.rows), records.notation, options, statistic)
            : ReadSquareRecords(file, std::move(records), options);
    topology.warnings.insert(topology.warnings.begin(), warnings.begin(), warnings.end());
    return topology;
}

bool
HasUseForRole(std::optional<TableLayout> layout, std::string_view role)
{
    const bool ofSites = IsOneOf(role, {"name", "latitude", "longitude"});
    if (!layout)
    {
        return ofSites || role == "value";
    }
    return *layout == (ofSites ? TableLayout::SITES : TableLayout::PAIRS);
}

} // namespace

Topology
ReadTableFile(const TextFile& file,
              const JsonNode* json,
              const TopologyOptions& options,
              DelayStatistic statistic)
{
    if (json == nullptr)
    {
        return ReadRows(file,
                        options.firstReader ? ParseDelimitedText(file) : SplitTableText(file),
                        {},
                        options,
                        statistic);
    }
    Topology topology = ReadJsonTable(file, *json, options, statistic);
    topology.format = "JSON " + topology.format;
    return topology;
}

void
RefuseOtherOptions(const TextFile& file,
                   const TopologyOptions& options,
                   const std::string& format,
                   std::optional<TableLayout> layout)
{
    const auto refuse = [&](const std::string& key) {
        return InputError(
            MessagePrefix(file) +
            fmt::format("is a {}, so {} does not apply; remove that key", format, key));
    };
    if (options.layout && options.layout != layout)
    {
        throw refuse(LayoutSetting(*options.layout));
    }
    for (const auto& [role, heading] : options.columns)
    {
        if (!HasUseForRole(layout, role))
        {
            throw refuse("network.columns." + role);
        }
    }
}

} // namespace ns3::fever
