#include "support/text/words.h"
#include "topology.h"

#include <utility>

namespace ns3::fever
{
namespace
{

/// The name and the text of each file under topologies/; CMake writes the list.
constexpr std::pair<std::string_view, std::string_view> BUILT_IN_FILES[] = {
#include "built-in-files.inc"
};

} // namespace

std::optional<TextFile>
BuiltInTopology(std::string_view name)
{
    for (const auto& [known, text] : BUILT_IN_FILES)
    {
        if (known == FoldName(name))
        {
            return DecodeText(std::string(name), text);
        }
    }
    return std::nullopt;
}

std::vector<std::string>
BuiltInTopologyNames()
{
    std::vector<std::string> names;
    for (const auto& file : BUILT_IN_FILES)
    {
        names.emplace_back(file.first);
    }
    return names;
}

} // namespace ns3::fever
