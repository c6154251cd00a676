#include "dotted-entries.h"

namespace ns3::fever
{

std::string
LabelOf(const Setting& value)
{
    return value.IsString() ? value.AsString() : value.ToToml();
}

std::vector<std::pair<std::string, Setting>>
DottedEntries(const Setting& table)
{
    std::vector<std::pair<std::string, Setting>> entries;
    for (const auto& [name, value] : table.AsTable())
    {
        if (!value.IsTable())
        {
            entries.emplace_back(name, value);
            continue;
        }
        for (auto [inner, leaf] : DottedEntries(value))
        {
            entries.emplace_back(inner.insert(0, name + "."), leaf);
        }
    }
    return entries;
}

} // namespace ns3::fever
