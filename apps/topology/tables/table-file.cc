#include "table-file.h"

#include "json-records.h"
#include "site-list.h"
#include "square-table.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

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
                 DelayStatistic statistic)
{
    const bool pairsNamed = NamesAnyRole(options, {"source", "target", "value", "p90"});
    const bool sitesNamed = NamesAnyRole(options, {"name", "latitude", "longitude"});
    const bool pairsFirst = pairsNamed || (!sitesNamed && HeadingsSuggestPairs(records));
    for (const bool pairs : {pairsFirst, !pairsFirst})
    {
        if (records.rows.empty())
        {
            break;
        }
        if (const auto topology = pairs ? ReadLongTable(file, records, options, statistic)
                                        : ReadSiteList(file, records, options))
        {
            pairs ? RefuseOtherRoles(file,
                                     options,
                                     "table of pairs",
                                     {"source", "target", "value", "p90"})
                  : RefuseOtherRoles(file,
                                     options,
                                     "list of sites",
                                     {"name", "latitude", "longitude"});
            return *topology;
        }
    }
    if (records.rows.empty() || records.headings.size() < 3)
    {
        throw InputError(MessagePrefix(file) +
                         "holds no delays or coordinates in a known shape; give a square table "
                         "whose rows and columns name the sites, rows of source,target,delay or of "
                         "name,latitude,longitude, the same as JSON, or a GML or GraphML graph");
    }
    throw InputError(
        MessagePrefix(file) +
        "is not a square table whose rows and columns name the "
        "same sites, and the roles of its columns " +
        QuotedList(records.headings) +
        " are unclear; set network.columns = {source = \"...\", target = \"...\", "
        "value = \"...\"}, or {name = \"...\", latitude = \"...\", longitude = \"...\"}");
}

} // namespace

Topology
ReadTableFile(const TextFile& file,
              const JsonNode* json,
              const TopologyOptions& options,
              DelayStatistic statistic)
{
    JsonRecords laidOut;
    std::optional<DelimitedText> asRows =
        json != nullptr ? JsonAsRows(*json) : ParseDelimitedText(file);
    if (!asRows)
    {
        laidOut = JsonAsRecords(file, *json, statistic);
    }
    else
    {
        DelimitedText& table = *asRows;
        // By naming the source and target columns, a user can say that a table is not square.
        if (!options.columns.contains("source") || !options.columns.contains("target"))
        {
            if (const auto square = ReadSquareTable(file, table, options))
            {
                RefuseOtherRoles(file, options, "square table", {});
                return *square;
            }
        }
        laidOut.records = ToRecords(file, std::move(table));
    }
    const std::vector<std::string> warnings = laidOut.records.warnings;
    if (laidOut.square)
    {
        RefuseOtherRoles(file, options, "square table", {});
    }
    Topology topology = laidOut.square
                            ? ReadSquareRecords(file, std::move(laidOut.records), options)
                            : ReadPairsOrSites(file, laidOut.records, options, statistic);
    topology.warnings.insert(topology.warnings.begin(), warnings.begin(), warnings.end());
    topology.format = (json != nullptr ? "JSON " : "") + topology.format;
    return topology;
}

void
RefuseOtherRoles(const TextFile& file,
                 const TopologyOptions& options,
                 const std::string& format,
                 std::initializer_list<std::string_view> roles)
{
    const auto other = std::ranges::find_if(options.columns, [&](const auto& entry) {
        return !IsOneOf(entry.first, roles);
    });
    if (other != options.columns.end())
    {
        throw InputError(
            MessagePrefix(file) +
            fmt::format("is a {}, which has no use for network.columns.{}; remove that key",
                        format,
                        other->first));
    }
}

} // namespace ns3::fever
