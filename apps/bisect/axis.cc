#include "axis.h"

#include "scenario/scenario-file.h"
#include "scenario/setting.h"
#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/units/quantities.h"

#include <cmath>
#include <map>

namespace ns3::fever
{
namespace
{

/// What the JSON of a bisection calls the unit of a kind of quantity, and the least step in that
/// unit.
struct AxisUnit
{
    std::string name;
    double resolution;
};

const std::map<Quantity::Kind, AxisUnit> AXIS_UNITS{{Quantity::Kind::SECONDS, {"s", 1e-9}},
                                                    {Quantity::Kind::BITS_A_SECOND, {"bps", 1}},
                                                    {Quantity::Kind::BYTES, {"B", 1}},
                                                    {Quantity::Kind::RATIO, {"ratio", 0}}};

/// The value as the scenario resolves it: "2 gamma" in seconds, "crystal" in ppm.
Setting
ResolveEnd(ScenarioSource source,
           const std::string& key,
           const std::string& value,
           const std::string& origin)
{
    source.overrides.push_back({key, value, origin});
    const std::string resolved = WriteScenario(ReadSettings(source));
    // A key at its usual value may be left out of the resolved text.
    std::optional<Setting> setting =
        Setting::Parse(ScenarioSource::FromText(resolved)).FindDotted(key);
    setting = setting ? setting : Setting::Parse(source).FindDotted(key);
    if (!setting || key.starts_with("sweep."))
    {
        throw InputError("--vary: " + Quoted(key) +
                         " is not a setting of a run; name a key such as window.0.duration");
    }
    return *setting;
}

bool
TakesFractions(ScenarioSource source, const Axis& axis)
{
    const double least = std::min(axis.from, axis.to);
    source.overrides.push_back(
        {axis.key, FormatNumber(least + std::min(1.0, std::abs(axis.to - axis.from)) / 2)});
    try
    {
        ReadSettings(source);
        return true;
    }
    catch (const InputError&)
    {
        return false;
    }
}

/// False if the two ends are not quantities of one unit.
bool
ReadQuantities(const Setting& from, const Setting& to, Axis& axis)
{
    if (!from.IsString() || !to.IsString() || from.AsString() == "unlimited" ||
        to.AsString() == "unlimited")
    {
        return false;
    }
    const std::optional<Quantity> first = ParseQuantity(from.AsString());
    const std::optional<Quantity> last = ParseQuantity(to.AsString());
    if (!first || !last || first->kind != last->kind)
    {
        return false;
    }
    const AxisUnit& unit = AXIS_UNITS.at(first->kind);
    const auto format = [kind = first->kind](double value) {
        return FormatQuantity({value, kind});
    };
    axis = {axis.key, unit.name, first->number, last->number, unit.resolution, format};
    return true;
}

} // namespace

std::string
Axis::InWords(double value) const
{
    const bool isLong = unit == "s" && std::abs(value) >= 7200;
    const std::string exact = format(value);
    const std::string rounded = isLong ? Describe(ParseDuration(exact)) : exact;
    std::string joined = rounded;
    std::erase(joined, ' ');
    return exact + (!isLong || joined == exact ? "" : " (" + rounded + ")");
}

Axis
MakeAxis(const ScenarioSource& source,
         const std::string& key,
         const std::string& from,
         const std::string& to)
{
    const Setting first = ResolveEnd(source, key, from, "--from");
    const Setting last = ResolveEnd(source, key, to, "--to");
    Axis axis{key};
    if (first.IsNumber() && last.IsNumber())
    {
        axis = {key, "", std::stod(first.AsText()), std::stod(last.AsText()), 0, FormatNumber};
        axis.resolution = TakesFractions(source, axis) ? 0 : 1;
    }
    else if (!ReadQuantities(first, last, axis))
    {
        throw InputError("--vary: " + Quoted(key) +
                         " is not a number at both ends; give numbers, "
                         "times, drifts, sizes or bandwidths, or use 'fever sweep' for choices");
    }
    if (axis.from == axis.to)
    {
        throw InputError("--from and --to are the same; give a range");
    }
    return axis;
}

} // namespace ns3::fever
