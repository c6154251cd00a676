#include "axis.h"

#include "scenario/scenario-file.h"
#include "scenario/setting.h"
#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/units/quantities.h"

#include <cmath>

namespace ns3::fever
{
namespace
{

struct AxisUnit
{
    std::string name;
    double resolution;
    double (*parse)(const std::string&);
    std::string (*format)(double);
};

/// No text is read by more than one of these, as the scenario's writer gives it.
const std::vector<AxisUnit> AXIS_UNITS{
    {"s",
     1e-9,
     [](const std::string& text) { return ParseDuration(text).InSeconds(); },
     [](double value) { return FormatDuration(ParseDuration(FormatNumber(value) + "s")); }},
    {"bps",
     1,
     [](const std::string& text) { return static_cast<double>(ParseBandwidth(text)); },
     [](double value) { return FormatBandwidth(static_cast<uint64_t>(value)); }},
    {"B",
     1,
     [](const std::string& text) { return static_cast<double>(ParseSize(text)); },
     [](double value) { return FormatSize(static_cast<uint64_t>(value)); }},
    {"ratio", 0, [](const std::string& text) { return ParseDrift(text); }, FormatDrift}};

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
        throw InputError("--vary: " + Quoted(key) + " is not a setting of a run");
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
    for (const AxisUnit& unit : AXIS_UNITS)
    {
        try
        {
            axis = {axis.key,
                    unit.name,
                    unit.parse(from.AsString()),
                    unit.parse(to.AsString()),
                    unit.resolution,
                    unit.format};
            return true;
        }
        catch (const InputError&)
        {
            continue;
        }
    }
    return false;
}

} // namespace

std::string
Axis::InWords(double value) const
{
    const bool isLong = unit == "s" && std::abs(value) >= 7200;
    return format(value) + (isLong ? " (" + Describe(ParseDuration(format(value))) + ")" : "");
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
