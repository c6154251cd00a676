#include "sweep-grid.h"

#include "scenario/dotted-entries.h"
#include "scenario/fields.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

namespace ns3::fever
{
namespace
{

constexpr int64_t LAST_SEED = std::numeric_limits<int64_t>::max();

/// Keys that vary together, each with its list.
using Axis = std::vector<std::pair<std::string, Setting>>;

/// The value of a --set. Errors in it name --set, and a path in it is relative to the working
/// folder.
Setting
ValueOf(const Override& change)
{
    ScenarioSource alone = ScenarioSource::FromText("");
    alone.overrides.push_back({"value", change.value});
    return Setting::Parse(alone).At("value");
}

/// The lists of [sweep] itself, and then those that go together, each in the order of the file.
std::vector<Axis>
AxesOf(const Setting& sweep, const ScenarioSource& source)
{
    const std::vector<std::string> own{"seeds", "time_limit", "together", "figure"};
    TablesOf(sweep, "figure"); // Refuses [sweep.figure] before its keys are taken for settings.
    const std::vector<Setting> groups = TablesOf(sweep, "together");
    std::vector<Axis> axes;
    for (const auto& [name, list] : DottedEntries(sweep))
    {
        if (name == "seed")
        {
            list.Fail("write seeds, as in seeds = 10 or seeds = [1, 5, 9]");
        }
        if (std::find(own.begin(), own.end(), name) != own.end())
        {
            continue;
        }
        if (name.find('.') == std::string::npos &&
            !IsOneOf(
                name,
                {"duration", "trace", "window", "fault", "restart", "nodes", "delta", "delay"}) &&
            Suggest(name, own).starts_with("did you mean"))
        {
            throw UnknownKey(list, name, own);
        }
        // --set sweep.protocol.nodes=[4] replaces the file's "protocol.nodes".
        const auto same = std::find_if(axes.begin(), axes.end(), [&key = name](const Axis& axis) {
            return axis[0].first == key;
        });
        if (const std::optional<std::size_t> index = list.OverrideIndex();
            index && same != axes.end())
        {
            if (list.ToToml() == ValueOf(source.overrides[*index]).ToToml())
            {
                (*same)[0].second = list;
            }
            continue;
        }
        axes.push_back({{name, list}});
    }
    for (const Setting& group : groups)
    {
        axes.push_back(DottedEntries(group));
        if (axes.back().empty())
        {
            group.Fail("this is empty; list keys, as in \"protocol.nodes\" = [4, 7]");
        }
    }
    return axes;
}

/// The value that --set gives `key`, if it gives one.
std::optional<Setting>
PinnedValue(const Setting& root, const ScenarioSource& source, const std::string& key)
{
    std::optional<Setting> value;
    for (const Override& change : source.overrides)
    {
        if (change.key == key)
        {
            value = ValueOf(change);
        }
        if (change.key.starts_with(key + "."))
        {
            root.At("sweep").Fail(
                fmt::format("--set {} would be lost, since {} is swept; change it in the file",
                            Printable(change.key),
                            Printable(key)));
        }
    }
    return value;
}

std::vector<Setting>
ValuesOf(const std::string& key, const Setting& list)
{
    if (IsOneOf(key.substr(0, key.find('.')), {"seed", "seeds", "sweep"}))
    {
        list.Fail("this cannot be swept here; put seeds directly under [sweep]");
    }
    if (!list.IsList() || list.AsList().empty())
    {
        list.Fail("expected a list of one or more values to try, such as [4, 16, 64]");
    }
    return list.AsList();
}

/// A repeated point would count twice in every mean.
void
RefuseRepeats(const Setting& list, const std::vector<SweptKey>& keys)
{
    std::set<std::string> seen;
    for (std::size_t i = 0; i < keys[0].values.size(); ++i)
    {
        std::string row;
        for (const SweptKey& key : keys)
        {
            row += (row.empty() ? "" : " with ") + key.values[i].ToToml();
        }
        if (!seen.insert(row).second)
        {
            list.Fail(Quoted(row) + " is listed twice; keep one, and repeat runs with seeds");
        }
    }
}

std::vector<SweptKey>
ReadAxis(const Axis& axis, const Setting& root, const ScenarioSource& source)
{
    std::vector<SweptKey> keys;
    for (const auto& [name, list] : axis)
    {
        SweptKey& key = keys.emplace_back(SweptKey{name, ValuesOf(name, list)});
        if (const std::optional<Setting> pinned = PinnedValue(root, source, name))
        {
            if (axis.size() > 1)
            {
                list.Fail("--set cannot fix one of several keys that vary together; change the "
                          "lists in the file");
            }
            key.values = {*pinned};
        }
        if (key.values.size() != keys[0].values.size())
        {
            list.Fail(fmt::format(
                "this has {} and {} has {}; keys that vary together need the same number of values",
                CountOf(key.values.size(), "value"),
                Quoted(keys[0].name),
                keys[0].values.size()));
        }
    }
    RefuseRepeats(axis[0].second, keys);
    return keys;
}

} // namespace

SweepGrid
ReadGrid(const Setting& root, const ScenarioSource& source)
{
    SweepGrid grid;
    std::set<std::string> names;
    for (const Axis& axis : AxesOf(root.At("sweep"), source))
    {
        for (const auto& [name, list] : axis)
        {
            if (!names.insert(name).second)
            {
                list.Fail("this key is swept twice; keep one list");
            }
        }
        const std::vector<SweptKey> keys = ReadAxis(axis, root, source);
        const std::size_t length = keys[0].values.size();
        grid.points *= length;
        if (grid.points > MAX_SWEEP_RUNS)
        {
            axis[0].second.Fail(fmt::format("with this list there are over {} points; shorten the "
                                            "lists, or use [[sweep.together]]",
                                            MAX_SWEEP_RUNS));
        }
        for (SweptKey& earlier : grid.keys)
        {
            earlier.stride *= length;
        }
        grid.keys.insert(grid.keys.end(), keys.begin(), keys.end());
    }
    return grid;
}

std::vector<uint64_t>
ReadSeeds(const Setting& root, uint64_t first)
{
    const std::optional<Setting> setting = root.At("sweep").Find("seeds");
    if (!setting)
    {
        return {first};
    }
    std::vector<uint64_t> seeds;
    if (!setting->IsList())
    {
        seeds.resize(setting->AsInteger(1, MAX_SWEEP_RUNS));
        std::iota(seeds.begin(), seeds.end(), first);
        if (seeds.back() > LAST_SEED)
        {
            setting->Fail("the last of these seeds would be too large; set a smaller first seed");
        }
        return seeds;
    }
    if (const std::optional<Setting> seed = root.Find("seed"); seed && seed->OverrideIndex())
    {
        seed->Fail(fmt::format(
            "this would be ignored, since sweep.seeds is a list; write --set 'sweep.seeds=[{}]'",
            first));
    }
    const std::vector<Setting> listed = ValuesOf("", *setting);
    RefuseRepeats(*setting, {{"", listed}});
    for (const Setting& seed : listed)
    {
        seeds.push_back(seed.AsInteger(0, LAST_SEED));
    }
    return seeds;
}

} // namespace ns3::fever
