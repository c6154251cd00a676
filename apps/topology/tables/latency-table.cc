#include "latency-table.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/site-names.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::fever
{

LatencyTable::LatencyTable(const TextFile& file,
                           const TopologyOptions& options,
                           DelayNotation notation)
    : m_file(file),
      m_notation(notation),
      m_roundTrip(options.roundTrip.value_or(notation.roundTrip.value_or(!options.links))),
      m_kindStated(options.roundTrip || notation.roundTrip || options.links)
{
    if (options.unit)
    {
        m_notation.unit = static_cast<double>(options.unit->ns);
        if (notation.unit && notation.unit != m_notation.unit)
        {
            Warn("the file states a different unit from network.unit; network.unit was used");
        }
    }
    if (notation.roundTrip.value_or(m_roundTrip) != m_roundTrip)
    {
        Warn(std::string("its heading speaks of ") +
             (m_roundTrip ? "one-way delays" : "round trips") +
             ", but network.values says otherwise; network.values was used");
    }
    else if (!options.roundTrip && !options.links && !m_roundTrip)
    {
        Warn("read as one-way delays, as its heading says; if they are round trips, set "
             "network.values = \"rtt\"");
    }
}

std::size_t
LatencyTable::Site(std::string_view name, std::size_t line)
{
    const auto [entry, isNew] = m_indexByName.try_emplace(FoldName(name), m_sites.size());
    if (isNew)
    {
        m_sites.push_back(CheckedSiteName(m_file, line, name, m_sites.size()));
        m_coordinates.emplace_back();
    }
    return entry->second;
}

void
LatencyTable::Add(std::size_t from, std::size_t to, std::string_view cell, std::size_t line)
{
    const auto refuse = [&](const std::string& why) {
        return InputError(
            MessagePrefix(m_file, line) +
            fmt::format(
                "the delay from {} to {} is {}, {}, or leave it empty if it was not measured",
                Quoted(m_sites[from]),
                Quoted(m_sites[to]),
                Quoted(cell),
                why));
    };
    const std::optional<double> written = m_notation.Nanos(cell);
    // Data sets mark a failed measurement with a number that no delay can be.
    if (written ? *written == 0 || (*written < 0 && *written == m_notation.Nanos("-1"))
                : FoldName(cell) == "nan")
    {
        if (from != to)
        {
            m_unmeasured.push_back(m_unmeasured.size() < PAIRS_NAMED
                                       ? Quoted(m_sites[from]) + " to " + Quoted(m_sites[to])
                                       : "");
        }
        return;
    }
    if (!written)
    {
        if (IsBlankCell(cell) || (from == to && IsOneOf(FoldName(cell), {"x", "inf"})))
        {
            return;
        }
        throw refuse(LooksLikeDelay(cell)
                         ? "whose separator may mark decimals or thousands; write it with no "
                           "thousands separator and the decimal mark of the other cells"
                         : "which is not a time; write a number such as 12.5 or '12.5 ms'");
    }
    const double ns = m_roundTrip ? *written / 2 : *written;
    if (ns < static_cast<double>(MIN_SITE_DELAY.ns))
    {
        throw refuse("but a delay is at least " + Describe(MIN_SITE_DELAY) +
                     " one way; correct it, set network.unit if the unit is wrong");
    }
    if (ns > static_cast<double>(MAX_SITE_DELAY.ns))
    {
        throw refuse("but a delay is at most " + Describe(MAX_SITE_DELAY) +
                     " one way; correct it, set network.unit if the unit is wrong");
    }
    m_hasBareNumbers = m_hasBareNumbers || IsBareNumber(cell);
    m_samples.push_back({from, to, std::llround(ns), m_tableLine});
}

void
LatencyTable::Place(std::size_t site, std::optional<Coordinates> coordinates)
{
    if (coordinates)
    {
        m_coordinates[site] = coordinates;
    }
}

void
LatencyTable::Warn(const std::string& text)
{
    m_warnings.push_back(MessagePrefix(m_file) + text);
}

void
LatencyTable::BeginTable(std::size_t line)
{
    m_tableLine = line;
}

std::string
LatencyTable::AssumedNotation() const
{
    if (m_kindStated && m_notation.unit)
    {
        return "";
    }
    return m_kindStated      ? ". Numbers were taken as ms, which network.unit changes"
           : m_notation.unit ? ". Numbers were taken as round trips, which network.values changes"
                             : ". Numbers were taken as round trips in ms, which network.values "
                               "and network.unit change";
}

Topology
LatencyTable::Measured() const
{
    Topology topology{m_sites};
    topology.basis =
        m_roundTrip ? "latency table of round trips, halved" : "latency table of one-way delays";
    const std::string unit = Describe(Duration::Nanos(std::llround(m_notation.unit.value_or(1e6))));
    if (m_notation.unit.value_or(1e6) != 1e6)
    {
        topology.basis += ", in units of " + unit;
    }
    topology.tabulated = true;
    topology.coordinates = m_coordinates;
    topology.warnings = m_warnings;
    topology.delay.assign(m_sites.size(), std::vector<Duration>(m_sites.size()));

    std::vector<Sample> samples = m_samples;
    std::ranges::sort(samples, {}, [](const Sample& s) { return std::tuple(s.from, s.to, s.ns); });
    std::vector<std::string> repeated;
    Duration longest;
    for (auto first = samples.begin(); first != samples.end();)
    {
        const auto end = std::find_if(first, samples.end(), [&](const Sample& sample) {
            return sample.from != first->from || sample.to != first->to;
        });
        const auto count = end - first;
        const auto median = Duration::Nanos((first[(count - 1) / 2].ns + first[count / 2].ns) / 2);
        topology.delay[first->from][first->to] = median;
        longest = std::max(longest, median);
        if (first->ns != end[-1].ns)
        {
            if (const std::size_t line = std::max(first->tableLine, end[-1].tableLine); line > 0)
            {
                throw InputError(MessagePrefix(m_file, line) +
                                 "the file holds several tables, and this one has another delay "
                                 "from " +
                                 PairName(topology, first->from, first->to) + "; keep one");
            }
            repeated.push_back(PairName(topology, first->from, first->to));
        }
        first = end;
    }
    if (!m_unmeasured.empty())
    {
        topology.warnings.push_back(
            MessagePrefix(m_file) + "0, -1 or NaN was taken as not measured for " +
            CountOf(m_unmeasured.size(), "direction") + ": " + Abridged(m_unmeasured, PAIRS_NAMED));
    }
    if (!repeated.empty())
    {
        topology.warnings.push_back(MessagePrefix(m_file) + "the median was taken for " +
                                    CountOf(repeated.size(), "pair") +
                                    " with several values: " + Abridged(repeated, PAIRS_NAMED));
    }
    if (m_hasBareNumbers &&
        (longest > Duration::Secs(2) || (!m_notation.unit && longest < Duration::Micros(500))))
    {
        topology.warnings.push_back(
            MessagePrefix(m_file) +
            fmt::format("numbers were read in units of {}, so the longest one-way delay is {}; if "
                        "that is wrong, set network.unit",
                        unit,
                        Describe(longest)));
    }
    return topology;
}

} // namespace ns3::fever
