#include "graph-attributes.h"

#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"
#include "support/units/unit-names.h"
#include "topology/delay-cell.h"
#include "topology/geography.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// Once round the Earth.
constexpr double MAX_LINK_KM = 40'000;

/// For a key that speaks of capacity, the rest of it: "Mbps" of "capacity_Mbps", or nothing at all.
std::optional<std::string>
CapacitySuffix(std::string_view key)
{
    for (const std::string_view stem : {"linkspeed", "link_speed", "bandwidth", "capacity", "bw"})
    {
        if (FoldName(key.substr(0, stem.size())) == stem && key.size() >= stem.size())
        {
            std::string suffix(key.substr(stem.size()));
            std::erase_if(suffix, [](char c) {
                return std::string_view("_- ()[]").find(c) != std::string_view::npos;
            });
            return suffix;
        }
    }
    return std::nullopt;
}

/// Whether a number under this key is surely neither a delay nor a length.
bool
NamesNoDistance(std::string_view key)
{
    return CapacitySuffix(key) || HeadingHas(key,
                                             {"id",
                                              "key",
                                              "index",
                                              "source",
                                              "target",
                                              "directed",
                                              "label",
                                              "name",
                                              "note",
                                              "type",
                                              "status",
                                              "year",
                                              "date",
                                              "loss",
                                              "packetloss",
                                              "jitter"});
}

} // namespace

GraphAttributeReader::GraphAttributeReader(const TextFile& file,
                                           const GraphFile& graph,
                                           const TopologyOptions& options)
    : m_file(file),
      m_options(options)
{
    for (const auto& [role, name] : options.columns)
    {
        std::set<std::string> keys;
        for (const GraphItem& item : role == "value" ? graph.edges : graph.nodes)
        {
            for (const GraphAttribute& attribute : item.attributes)
            {
                keys.insert(FoldName(attribute.key));
            }
        }
        if (!keys.contains(FoldName(name)))
        {
            throw InputError(MessagePrefix(file) +
                             fmt::format("network.columns.{} is {}, but no {} has that; {}",
                                         role,
                                         Quoted(name),
                                         role == "value" ? "edge" : "node",
                                         Suggest(name, {keys.begin(), keys.end()})));
        }
    }
}

std::string
GraphAttributeReader::Label(const GraphItem& node, const std::string& id) const
{
    const GraphAttribute* label = Lookup(node, "name", {"label", "name"});
    return label != nullptr ? label->value : id;
}

std::optional<Coordinates>
GraphAttributeReader::Place(const GraphItem& node)
{
    const GraphAttribute* latitude = Lookup(node, "latitude", {"latitude", "lat"});
    const GraphAttribute* longitude =
        Lookup(node, "longitude", {"longitude", "lon", "lng", "long"});
    if (latitude == nullptr || longitude == nullptr || IsBlankCell(latitude->value) ||
        IsBlankCell(longitude->value))
    {
        return std::nullopt;
    }
    const auto north = ParseDegrees(latitude->value, MapAxis::LATITUDE);
    const auto east = ParseDegrees(longitude->value, MapAxis::LONGITUDE);
    if (north && east)
    {
        return Coordinates{*north, *east};
    }
    if (m_firstUnearthly.empty())
    {
        m_firstUnearthly = MessagePrefix(m_file, node.line) +
                           fmt::format("latitude {} and longitude {} are not degrees",
                                       Quoted(latitude->value),
                                       Quoted(longitude->value));
    }
    return std::nullopt;
}

BackboneRouter
GraphAttributeReader::Router(const GraphItem& node)
{
    return {Rate(node, node.Find({"host_bandwidth_up", "bandwidth_up", "bandwidthup"})),
            Rate(node, node.Find({"host_bandwidth_down", "bandwidth_down", "bandwidthdown"}))};
}

std::optional<Duration>
GraphAttributeReader::Delay(const GraphItem& edge)
{
    const GraphAttribute* given = Lookup(edge, "value", {"latency", "delay"});
    if (given == nullptr && !m_options.columns.contains("value"))
    {
        for (const GraphAttribute& attribute : edge.attributes)
        {
            if (attribute.value.empty() || !NamesDelay(attribute.key))
            {
                continue;
            }
            if (given != nullptr && given->key != attribute.key)
            {
                Refuse(edge,
                       attribute,
                       "but " + Quoted(given->key) +
                           " could be the delay too; set network.columns = {value = \"...\"}");
            }
            given = given != nullptr ? given : &attribute;
        }
    }
    if (given == nullptr)
    {
        return std::nullopt;
    }
    DelayNotation notation{DecimalMark::UNKNOWN};
    notation.Learn(given->key);
    const std::optional<double> written = notation.Nanos(given->value);
    const bool roundTrip = notation.roundTrip.value_or(false);
    const double ns = written.value_or(0) / (roundTrip ? 2 : 1);
    if (ns < static_cast<double>(MIN_SITE_DELAY.ns) || ns > static_cast<double>(MAX_SITE_DELAY.ns))
    {
        Refuse(edge,
               *given,
               fmt::format("which is no delay from {} to {}; write one such as \"12.5 ms\"",
                           Describe(MIN_SITE_DELAY),
                           Describe(MAX_SITE_DELAY)));
    }
    if (!notation.unit && IsBareNumber(given->value))
    {
        m_assumptions.insert(Quoted(given->key) + " has no unit, and was read as ms");
    }
    if (roundTrip)
    {
        m_assumptions.insert(Quoted(given->key) + " was read as a round trip, and halved");
    }
    return Duration::Nanos(std::llround(ns));
}

std::optional<double>
GraphAttributeReader::LengthKm(const GraphItem& edge) const
{
    const GraphAttribute* given = edge.Find({"dist", "distance_km", "length_km", "dist_km", "km"});
    if (given == nullptr)
    {
        return std::nullopt;
    }
    const auto number = ParseCellNumber(given->value, DecimalMark::UNKNOWN);
    if (!number || !IsOneOf(FoldName(number->unit), {"", "km"}) || number->value < 0 ||
        number->value > MAX_LINK_KM)
    {
        Refuse(edge, *given, "which is no length on Earth in km; correct it, or give a latency");
    }
    return number->value;
}

std::optional<double>
GraphAttributeReader::Capacity(const GraphItem& edge)
{
    if (const GraphAttribute* raw = edge.Find({"linkspeedraw"}))
    {
        return Rate(edge, raw);
    }
    std::vector<std::string> unread;
    for (const GraphAttribute& attribute : edge.attributes)
    {
        std::optional<std::string> unit = CapacitySuffix(attribute.key);
        if (!unit || attribute.value.empty() || HeadingHas(attribute.key, {"unit", "units"}))
        {
            continue;
        }
        const GraphAttribute* units = edge.Find({"linkspeedunits"});
        if (units != nullptr && FoldName(attribute.key) == "linkspeed")
        {
            // Topology Zoo gives only the prefix: "M".
            unit = units->value.size() == 1 ? units->value + "bit" : units->value;
        }
        if (!unit->empty() && !BitsInRateUnit(*unit))
        {
            unread.push_back(attribute.key);
            continue;
        }
        GraphAttribute whole = attribute;
        if (!unit->empty() && IsBareNumber(whole.value))
        {
            whole.value.append(" ").append(*unit);
        }
        if (const std::optional<double> rate = Rate(edge, &whole))
        {
            return rate;
        }
    }
    if (!unread.empty())
    {
        m_assumptions.insert("no capacity in bits a second was read from " + QuotedList(unread) +
                             "; give a bandwidth such as \"10 Gbit\"");
    }
    return std::nullopt;
}

void
GraphAttributeReader::NoteJitter(const GraphItem& edge)
{
    for (const GraphAttribute& attribute : edge.attributes)
    {
        const auto number = ParseCellNumber(attribute.value, DecimalMark::POINT);
        if (number && number->value != 0 && HeadingHas(attribute.key, {"jitter"}))
        {
            m_unusedJitter.insert(attribute.key);
        }
    }
}

void
GraphAttributeReader::NoteUnusedNumbers(const GraphItem& edge)
{
    for (const GraphAttribute& attribute : edge.attributes)
    {
        if (ParseCellNumber(attribute.value, DecimalMark::POINT) && !NamesNoDistance(attribute.key))
        {
            m_unusedNumbers.insert(attribute.key);
        }
    }
}

double
GraphAttributeReader::Loss(const GraphItem& edge) const
{
    const GraphAttribute* given = edge.Find({"packet_loss", "packetloss", "loss"});
    if (given == nullptr)
    {
        return 0;
    }
    const auto number = ParseCellNumber(given->value, DecimalMark::UNKNOWN);
    const double loss = !number ? -1 : number->value / (number->unit == "%" ? 100 : 1);
    if (!number || !IsOneOf(number->unit, {"", "%"}) || loss < 0 || loss > 1)
    {
        Refuse(edge, *given, "which is no probability; write one from 0 to 1, or as \"2%\"");
    }
    return loss;
}

const std::string&
GraphAttributeReader::FirstUnearthly() const
{
    return m_firstUnearthly;
}

std::vector<std::string>
GraphAttributeReader::Warnings() const
{
    std::vector<std::string> warnings;
    warnings.reserve(m_assumptions.size());
    for (const std::string& assumption : m_assumptions)
    {
        warnings.push_back(MessagePrefix(m_file) + assumption);
    }
    if (!m_unusedNumbers.empty())
    {
        warnings.push_back(
            MessagePrefix(m_file) + "delays were taken from coordinates, and not from the edges' " +
            QuotedList({m_unusedNumbers.begin(), m_unusedNumbers.end()}) +
            "; name a delay with network.columns.value, or rename a length in km to 'dist'");
    }
    if (!m_unusedJitter.empty())
    {
        warnings.push_back(MessagePrefix(m_file) + "no jitter is taken from the edges' " +
                           QuotedList({m_unusedJitter.begin(), m_unusedJitter.end()}) +
                           "; set network.jitter");
    }
    return warnings;
}

const GraphAttribute*
GraphAttributeReader::Lookup(const GraphItem& item,
                             const std::string& role,
                             std::initializer_list<std::string_view> usualKeys) const
{
    const auto named = m_options.columns.find(role);
    return named == m_options.columns.end() ? item.Find(usualKeys)
                                            : item.Find({FoldName(named->second)});
}

std::optional<double>
GraphAttributeReader::Rate(const GraphItem& item, const GraphAttribute* attribute)
{
    if (attribute == nullptr)
    {
        return std::nullopt;
    }
    const auto number = ParseCellNumber(attribute->value, DecimalMark::UNKNOWN);
    const bool bare = number && number->unit.empty();
    // Topology Zoo's is in bit/s. Other bare numbers are Mbit/s in one tool and KiB/s in the next.
    if (bare && FoldName(attribute->key) != "linkspeedraw")
    {
        m_assumptions.insert(Quoted(attribute->key) +
                             " has no unit, and is not used; write it as in \"10 Gbit\"");
        return std::nullopt;
    }
    const double rate =
        !number ? 0 : number->value * (bare ? 1 : BitsInRateUnit(number->unit).value_or(0));
    if (rate < 1 || rate > 1e18)
    {
        Refuse(item,
               *attribute,
               "which is no rate in bits a second; write one such as \"10 Gbit\"");
    }
    return rate;
}

void
GraphAttributeReader::Refuse(const GraphItem& item,
                             const GraphAttribute& attribute,
                             const std::string& remedy) const
{
    throw InputError(
        MessagePrefix(m_file, item.line) +
        fmt::format("{} is {}, {}", Quoted(attribute.key), Quoted(attribute.value), remedy));
}

} // namespace ns3::fever
