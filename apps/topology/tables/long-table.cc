#include "long-table.h"

#include "latency-table.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/geography.h"
#include "topology/plain-table.h"
#include "topology/site-names.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3::fever
{
namespace
{

constexpr std::size_t SAMPLED_ROWS = 2000;
constexpr std::size_t MAX_ENDPOINT_CANDIDATES = 32;

struct PairColumns
{
    std::size_t source;
    std::size_t target;
};

/// "lat" is also short for latency, but then no longitude stands beside it.
bool
IsCoordinateColumn(const Records& records, std::size_t column)
{
    const auto isLongitude = [](const std::string& h) { return NamesAxis(h, MapAxis::LONGITUDE); };
    const std::string& heading = records.headings[column];
    return isLongitude(heading) || (NamesAxis(heading, MapAxis::LATITUDE) &&
                                    std::ranges::any_of(records.headings, isLongitude));
}

/// A column that may name sites, with a number for the name in each sampled row.
struct EndpointCandidate
{
    std::size_t column;
    bool isText;
    int side;
    std::vector<std::size_t> names;
};

std::vector<EndpointCandidate>
EndpointCandidates(const Records& records,
                   std::optional<std::size_t> source,
                   std::optional<std::size_t> target)
{
    std::vector<EndpointCandidate> candidates;
    std::map<std::string, std::size_t> numbers{{"", 0}};
    for (std::size_t column = 0; column < records.headings.size(); ++column)
    {
        const std::string& heading = records.headings[column];
        EndpointCandidate candidate{column,
                                    !IsNumericColumn(records, column),
                                    EndpointSide(heading)};
        const bool named = column == source || column == target;
        if (!named &&
            ((!candidate.isText && candidate.side == 0) || IsCoordinateColumn(records, column) ||
             candidates.size() >= MAX_ENDPOINT_CANDIDATES))
        {
            continue;
        }
        const std::size_t count = std::min(records.rows.size(), SAMPLED_ROWS);
        for (std::size_t i = 0; i < count; ++i)
        {
            const TextRow& row = records.rows[i * records.rows.size() / count];
            candidate.names.push_back(
                numbers.try_emplace(FoldName(row.Cell(column)), numbers.size()).first->second);
        }
        if (named || std::ranges::any_of(candidate.names, [](std::size_t n) { return n != 0; }))
        {
            candidates.push_back(std::move(candidate));
        }
    }
    return candidates;
}

/// The two columns that draw on the same names and, between them, tell the most rows apart.
std::optional<PairColumns>
FindPairColumns(const TextFile& file, const Records& records, const TopologyOptions& options)
{
    const auto source = NamedColumn(file, records, options, "source");
    const auto target = NamedColumn(file, records, options, "target");
    if (source && source == target)
    {
        throw InputError(MessagePrefix(file) + "network.columns has the same source and target; "
                                               "name two different columns");
    }
    const std::vector<EndpointCandidate> candidates = EndpointCandidates(records, source, target);
    std::optional<PairColumns> best;
    std::tuple<bool, bool, std::size_t, int> bestRank;
    for (const EndpointCandidate& a : candidates)
    {
        for (const EndpointCandidate& b : candidates)
        {
            if (a.column == b.column || source.value_or(a.column) != a.column ||
                target.value_or(b.column) != b.column)
            {
                continue;
            }
            std::vector<std::pair<std::size_t, std::size_t>> pairs;
            for (std::size_t i = 0; i < a.names.size(); ++i)
            {
                pairs.emplace_back(a.names[i], b.names[i]);
            }
            std::ranges::sort(pairs);
            const bool shared = std::ranges::any_of(b.names, [&](std::size_t name) {
                return name != 0 && std::ranges::binary_search(pairs, name, {}, [](const auto& p) {
                           return p.first;
                       });
            });
            const std::size_t distinct = std::unique(pairs.begin(), pairs.end()) - pairs.begin();
            const std::tuple rank{shared, a.isText && b.isText, distinct, b.side - a.side};
            const bool plausible = shared || b.side - a.side == 2 || (source && target) ||
                                   (candidates.size() == 2 && records.headings.size() == 3);
            if (plausible && (!best || rank > bestRank))
            {
                best = {a.column, b.column};
                bestRank = rank;
            }
        }
    }
    return best;
}

bool
NamesOtherQuantity(std::string_view heading)
{
    return HeadingHas(heading,
                      {"id",      "index",    "count",     "samples",   "sent",     "received",
                       "loss",    "jitter",   "std",       "stddev",    "stdev",    "mdev",
                       "dist",    "distance", "km",        "bandwidth", "capacity", "mbps",
                       "gbps",    "hops",     "date",      "timestamp", "year",     "port",
                       "unnamed", "variance", "throughput"});
}

/// How surely a heading names the statistic that is wanted; 0 if it does not, or names another.
int
DelayRank(std::string_view heading, DelayStatistic statistic, bool firstReader = false)
{
    if (statistic == DelayStatistic::P90 && HeadingHas(heading, {"p90", "90", "90th"}))
    {
        return 11;
    }
    if (HeadingHas(heading,
                   {"min",
                    "max",
                    "minimum",
                    "maximum",
                    "p10",
                    "p25",
                    "p75",
                    "p90",
                    "p95",
                    "p99",
                    "90",
                    "95",
                    "99",
                    "90th",
                    "95th",
                    "99th"}))
    {
        return 0;
    }
    if (!firstReader && FoldName(heading) == PLAIN_DELAY_HEADING)
    {
        return 9;
    }
    DelayNotation notation{.firstReader = firstReader};
    notation.Learn(heading);
    const bool delay = NamesDelay(heading) || notation.unit || notation.roundTrip;
    const int centre = HeadingHas(heading, {"p50", "median", "50th"})    ? 3
                       : HeadingHas(heading, {"avg", "average", "mean"}) ? 2
                       : HeadingHas(heading, {"value"})                  ? 1
                                                                         : 0;
    return (delay ? 4 : 0) + centre;
}

/// The first two columns of whole numbers whose headings claim nothing else: numbers of sites.
/// Nothing if a third stands before the heading of the delays, since any two might be meant.
std::optional<PairColumns>
FindNumberedEnds(const Records& records)
{
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < records.headings.size(); ++column)
    {
        const std::string& heading = records.headings[column];
        if (DelayRank(heading, DelayStatistic::TYPICAL) > 0)
        {
            if (found.size() > 2)
            {
                return std::nullopt;
            }
            if (found.size() == 2)
            {
                break;
            }
        }
        else if ((!NamesOtherQuantity(heading) ||
                  (HeadingHas(heading, {"id"}) && FoldName(heading) != "id") ||
                  (records.headings.size() == 3 && column < 2)) &&
                 !IsCoordinateColumn(records, column) &&
                 std::ranges::all_of(records.rows, [&](const TextRow& row) {
                     return IsWholeNumber(row.Cell(column));
                 }))
        {
            found.push_back(column);
        }
    }
    std::size_t numeric = 0;
    for (std::size_t column = 0; column < records.headings.size(); ++column)
    {
        numeric += IsNumericColumn(records, column) ? 1 : 0;
    }
    if (found.size() < 2 || numeric < 3) // The third holds the delays.
    {
        return std::nullopt;
    }
    return PairColumns{found[0], found[1]};
}

std::size_t
FindDelayColumn(const TextFile& file,
                const Records& records,
                const TopologyOptions& options,
                DelayStatistic statistic,
                PairColumns ends,
                std::vector<std::string>& doubts)
{
    const bool wantsP90 = statistic == DelayStatistic::P90;
    const std::string role = wantsP90 ? "p90" : "value";
    if (const auto named = NamedColumn(file, records, options, role))
    {
        return *named;
    }
    std::vector<std::pair<int, std::size_t>> ranked;
    std::vector<std::string> names;
    for (std::size_t column = 0; column < records.headings.size(); ++column)
    {
        const std::string& heading = records.headings[column];
        if (column != ends.source && column != ends.target && !NamesOtherQuantity(heading) &&
            !IsCoordinateColumn(records, column) && IsNumericColumn(records, column))
        {
            const auto value = options.columns.find("value");
            const bool asInFirst =
                value != options.columns.end() && FoldName(value->second) == FoldName(heading);
            ranked.emplace_back(
                std::max(DelayRank(heading, statistic, options.firstReader), asInFirst ? 10 : 0),
                column);
            names.push_back(heading);
        }
    }
    std::ranges::sort(ranked, std::greater());
    const std::string remedy = "set network.columns = {" + role + " = \"...\"}";
    if (ranked.empty())
    {
        throw InputError(MessagePrefix(file) + "has pairs of sites, but none of " +
                         QuotedList(records.headings) + " seems to hold delays; add one, or " +
                         remedy);
    }
    const auto [rank, column] = ranked[0];
    if (ranked.size() > 1 && ranked[1].first == rank)
    {
        throw InputError(MessagePrefix(file) + "the delays could be in any of " +
                         QuotedList(names) + "; " + remedy);
    }
    if (rank < 9 && (ranked.size() > 1 || (rank == 0 && options.layout != TableLayout::PAIRS)))
    {
        doubts.push_back("the delays were taken from the column " +
                         Quoted(records.headings[column]) + "; to choose, " + remedy);
    }
    return column;
}

/// The latitude and longitude columns of one end of a pair.
std::optional<std::pair<std::size_t, std::size_t>>
EndpointAxes(const Records& records, int side)
{
    const auto find = [&](MapAxis axis) -> std::size_t {
        return std::ranges::find_if(records.headings,
                                    [&](const std::string& heading) {
                                        return NamesAxis(heading, axis) &&
                                               EndpointSide(heading) == side;
                                    }) -
               records.headings.begin();
    };
    const std::pair axes{find(MapAxis::LATITUDE), find(MapAxis::LONGITUDE)};
    const bool found = std::max(axes.first, axes.second) < records.headings.size();
    return found ? std::optional(axes) : std::nullopt;
}

/// Whether a column of units under this heading is about the delays.
bool
NamesDelayUnits(std::string_view heading)
{
    return (NamesDelay(heading) || HeadingHas(heading, {"time", "value"})) &&
           !NamesOtherQuantity(heading);
}

} // namespace

int
EndpointSide(std::string_view heading)
{
    const bool source =
        HeadingHas(heading, {"source", "src", "from", "origin", "sender", "client"});
    const bool target = HeadingHas(
        heading,
        {"target", "dst", "dest", "destination", "to", "receiver", "server", "peer", "remote"});
    return (target ? 1 : 0) - (source ? 1 : 0);
}

bool
NamesBothEnds(const std::vector<std::string>& headings)
{
    return std::ranges::count(headings, -1, EndpointSide) > 0 &&
           std::ranges::count(headings, 1, EndpointSide) > 0;
}

bool
HeadingsSuggestPairs(const Records& records)
{
    return std::ranges::any_of(records.headings, NamesDelay) || NamesBothEnds(records.headings);
}

std::optional<Topology>
ReadLongTable(const TextFile& file,
              const Records& records,
              const TopologyOptions& options,
              DelayStatistic statistic)
{
    const std::vector<std::string>& headings = records.headings;
    std::optional<PairColumns> ends = FindPairColumns(file, records, options);
    const bool numbered = !ends && !options.firstReader && !options.columns.contains("source") &&
                          !options.columns.contains("target");
    if (numbered)
    {
        ends = FindNumberedEnds(records);
    }
    if (!ends)
    {
        return std::nullopt;
    }
    std::vector<std::string> doubts;
    const std::size_t value = FindDelayColumn(file, records, options, statistic, *ends, doubts);
    if (value == ends->source || value == ends->target)
    {
        throw InputError(MessagePrefix(file) + "the column " + Quoted(headings[value]) +
                         " cannot hold both sites and delays; correct network.columns");
    }
    DelayNotation notation = records.notation;
    notation.Learn(headings[value]);
    // The plain format's heading is not taken for a hint, of which to warn.
    TopologyOptions stated = options;
    if (const std::string heading = FoldName(headings[value]);
        (heading == PLAIN_DELAY_HEADING || heading == PLAIN_P90_HEADING) && !options.links)
    {
        stated.roundTrip = options.roundTrip.value_or(false);
    }
    LatencyTable table(file, stated, notation);
    if (numbered && !options.layout)
    {
        table.Warn(fmt::format("was read as pairs of sites, numbered in the columns {} and {}; set "
                               "{} to confirm that, or network.columns to change it{}",
                               Quoted(headings[ends->source]),
                               Quoted(headings[ends->target]),
                               LayoutSetting(TableLayout::PAIRS),
                               table.AssumedNotation()));
    }
    for (const std::string& doubt : doubts)
    {
        table.Warn(doubt);
    }

    const std::optional<std::size_t> unit = FindUnitColumn(headings, value, NamesDelayUnits);
    const auto sourceAxes = EndpointAxes(records, -1);
    const auto targetAxes = EndpointAxes(records, 1);
    std::vector<std::string> linksWithoutDelay;
    for (const TextRow& row : records.rows)
    {
        std::string cell(row.Cell(value));
        const std::string_view source = row.Cell(ends->source);
        const std::string_view target = row.Cell(ends->target);
        if (source.empty() || target.empty())
        {
            if (IsBlankCell(cell))
            {
                continue;
            }
            // A record of JSON has no line, so its delay must point to it.
            throw InputError(
                MessagePrefix(file, row.line) +
                fmt::format("the row with the delay {} names no site under {}; fill that in, or "
                            "remove the row",
                            Quoted(cell),
                            Quoted(headings[source.empty() ? ends->source : ends->target])));
        }
        const std::size_t from = table.Site(source, row.line);
        const std::size_t to = table.Site(target, row.line);
        if (options.links && from != to && IsBlankCell(cell))
        {
            linksWithoutDelay.push_back(Quoted(source) + " to " + Quoted(target));
        }
        if (unit && IsBareNumber(cell))
        {
            cell += row.Cell(*unit);
        }
        table.Add(from, to, cell, row.line);
        for (const auto& [site, axes] : {std::pair{from, sourceAxes}, {to, targetAxes}})
        {
            if (axes)
            {
                table.Place(site, ReadCoordinates(file, row, axes->first, axes->second));
            }
        }
    }
    if (!linksWithoutDelay.empty())
    {
        table.Warn("skipped " + CountOf(linksWithoutDelay.size(), "row") +
                   " with no delay for the link: " + Abridged(linksWithoutDelay, PAIRS_NAMED));
    }
    Topology topology = table.Measured();
    topology.format = fmt::format("table of pairs, from {} to {}, with delays in {}",
                                  Quoted(headings[ends->source]),
                                  Quoted(headings[ends->target]),
                                  Quoted(headings[value]));
    return topology;
}

} // namespace ns3::fever
