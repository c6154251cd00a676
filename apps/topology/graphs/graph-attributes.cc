#include "graph-attributes.h"

#include "support/input-error.h"
#include "support/text/numbers.h"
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
/// By this share, great circles differ between a sphere and an ellipsoid.
constexpr double EARTH_MODEL_TOLERANCE = 0.006;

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
      m_options(options),
      m_shadow(graph.shadow && !options.firstReader)
{
    m_onlyPositions = !options.firstReader &&
                      std::ranges::none_of(
                          graph.nodes,
                          [&](const GraphItem& node) { return WrittenPlace(node).has_value(); }) &&
                      std::ranges::any_of(graph.nodes, [](const GraphItem& node) {
                          return node.Find({"pos.y"}) != nullptr;
                      });
    if (!graph.assumption.empty())
    {
        m_assumptions.insert(graph.assumption);
    }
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
    const auto written = WrittenPlace(node);
    if (!written)
    {
        return std::nullopt;
    }
    const auto north = ParseDegrees(written->first, MapAxis::LATITUDE);
    const auto east = ParseDegrees(written->second, MapAxis::LONGITUDE);
    if (north && east)
    {
        return m_onlyPositions ? std::nullopt : std::optional(Coordinates{*north, *east});
    }
    if (m_firstUnearthly.empty())
    {
        m_firstUnearthly =
            MessagePrefix(m_file, node.line) +
            fmt::format("latitude {} and longitude {} are not degrees of any place on Earth",
                        Quoted(written->first),
                        Quoted(written->second));
    }
    return std::nullopt;
}

bool
GraphAttributeReader::IsLengthFromCoordinates(const GraphItem& edge,
                                              const GraphItem& a,
                                              const GraphItem& b) const
{
    const auto asDegrees = [&](const GraphItem& node) -> std::optional<Coordinates> {
        const auto [latitude, longitude] = WrittenPlace(node).value_or(std::pair{"", ""});
        const std::optional<double> north = NumberIn(latitude);
        const std::optional<double> east = NumberIn(longitude);
        return north && east ? std::optional(Coordinates{*north, *east}) : std::nullopt;
    };
    const std::optional<double> km = LengthKm(edge);
    const std::optional<Coordinates> here = asDegrees(a);
    const std::optional<Coordinates> there = asDegrees(b);
    return km && here && there &&
           std::abs(*km - GreatCircleKm(*here, *there)) <= EARTH_MODEL_TOLERANCE * *km;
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
    DelayNotation notation{.decimalMark = DecimalMark::UNKNOWN,
                           .firstReader = m_options.firstReader};
    notation.Learn(given->key);
    const bool assumed = !notation.unit && !m_options.unit && IsBareNumber(given->value);
    const bool inSeconds = assumed && m_shadow && given->key == "latency";
    if (m_options.unit || inSeconds)
    {
        notation.unit = static_cast<double>(m_options.unit.value_or(Duration::Secs(1)).ns);
    }
    const std::string assumption =
        fmt::format("has no unit, and was read as {}; to change that, set network.unit",
                    inSeconds ? "seconds, as Shadow reads it" : "ms");
    const std::optional<double> written = notation.Nanos(given->value);
    const bool roundTrip = notation.roundTrip.value_or(false);
    const double ns = written.value_or(0) / (roundTrip ? 2 : 1);
    if (ns < static_cast<double>(MIN_SITE_DELAY.ns) || ns > static_cast<double>(MAX_SITE_DELAY.ns))
    {
        Refuse(edge,
               *given,
               fmt::format("which is not a delay from {} to {}; write one such as \"12.5 ms\"{}",
                           Describe(MIN_SITE_DELAY),
                           Describe(MAX_SITE_DELAY),
                           assumed ? ". It " + assumption : ""));
    }
    if (assumed)
    {
        m_assumptions.insert(Quoted(given->key) + " " + assumption);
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
        Refuse(edge, *given, "which is not a possible length in km; correct it, or give a latency");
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
        Refuse(edge, *given, "which is not a probability; write one from 0 to 1, or as \"2%\"");
    }
    return loss;
}

const std::string&
GraphAttributeReader::FirstUnearthly() const
{
    return m_firstUnearthly;
}

std::string
GraphAttributeReader::DelayRemedy() const
{
    const std::string remedy = "give the nodes Latitude and Longitude in degrees, or each edge a "
                               "latency such as \"10 ms\"";
    return m_onlyPositions && m_firstUnearthly.empty()
               ? remedy + ". If 'pos' is in degrees, and not the position in a drawing, set "
                          "network.columns = {longitude = \"pos.x\", latitude = \"pos.y\"}"
               : remedy;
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
        warnings.push_back(MessagePrefix(m_file) + "jitter is not read from the edges' " +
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

std::optional<std::pair<std::string, std::string>>
GraphAttributeReader::WrittenPlace(const GraphItem& node) const
{
    const GraphAttribute* latitude =
        m_onlyPositions ? node.Find({"pos.y"}) : Lookup(node, "latitude", {"latitude", "lat"});
    const GraphAttribute* longitude =
        m_onlyPositions ? node.Find({"pos.x"})
                        : Lookup(node, "longitude", {"longitude", "lon", "lng", "long"});
    if (latitude == nullptr || longitude == nullptr || IsBlankCell(latitude->value) ||
        IsBlankCell(longitude->value))
    {
        return std::nullopt;
    }
    return std::pair{latitude->value, longitude->value};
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
               "which is not a rate in bits a second; write one such as \"10 Gbit\"");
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
