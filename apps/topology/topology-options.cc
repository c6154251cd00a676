#include "topology-options.h"

#include "support/units/unit-names.h"

#include <algorithm>

namespace ns3::fever
{

std::vector<std::string>
TopologyColumnRoles()
{
    return {"source", "target", "value", "p90", "name", "latitude", "longitude"};
}

std::vector<std::string>
TableValueKinds()
{
    return {"rtt", "one-way", "links"};
}

std::vector<std::string>
TableLayoutNames()
{
    return {"square", "matrix", "triangle", "pairs", "sites"};
}

std::vector<std::string>
DelayUnitNames()
{
    return {"ns", "us", "ms", "s"};
}

std::string
LayoutSetting(TableLayout layout)
{
    return "network.layout = \"" + TableLayoutNames().at(static_cast<std::size_t>(layout)) + "\"";
}

TopologyOptions
TopologyOptionsOf(const std::optional<std::string>& values,
                  const std::optional<std::string>& layout,
                  const std::optional<std::string>& unit,
                  const std::optional<std::map<std::string, std::string>>& columns)
{
    TopologyOptions options;
    options.links = values == "links";
    if (values && !options.links)
    {
        options.roundTrip = *values == "rtt";
    }
    if (layout)
    {
        const std::vector<std::string> names = TableLayoutNames();
        options.layout =
            static_cast<TableLayout>(std::ranges::find(names, *layout) - names.begin());
    }
    if (const TimeUnit* const named = DelayUnitNamed(unit.value_or("")))
    {
        options.unit = named->size;
    }
    options.columns = columns.value_or(options.columns);
    return options;
}

} // namespace ns3::fever
