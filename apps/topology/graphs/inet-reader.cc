#include "graph-file.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "topology/text-lines.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

/// Whether the lines are "nodes links", and then "id x y" for each node, with ids from 0.
bool
BeginsAsInet(const std::vector<TextLine>& lines, std::size_t nodes)
{
    if (nodes < 2 || lines.size() - 1 <= nodes)
    {
        return false;
    }
    for (std::size_t i = 0; i < nodes; ++i)
    {
        const std::vector<std::string_view> words = lines[i + 1].Words();
        if (words.size() != 3 || IntegerIn<std::size_t>(words[0]) != i)
        {
            return false;
        }
    }
    return true;
}

} // namespace

std::optional<GraphFile>
ReadInet(const TextFile& file, bool weightsAreDelays)
{
    const std::vector<std::string_view> counts = LinesOf(file, 1).at(0).Words();
    const auto nodes = IntegerIn<std::size_t>(counts[0]);
    const auto links = counts.size() == 2 ? IntegerIn<std::size_t>(counts[1]) : std::nullopt;
    if (!nodes || !links)
    {
        return std::nullopt;
    }
    const std::vector<TextLine> lines = LinesOf(file);
    // A list of pairs may begin with the same two counts, but has no lines for its nodes.
    if (lines.size() - 1 == *links || !BeginsAsInet(lines, *nodes))
    {
        return std::nullopt;
    }
    if (lines.size() - 1 - *nodes != *links)
    {
        throw InputError(MessagePrefix(file, lines[0].number) +
                         fmt::format("this Inet file announces {}, but has {}; check that it is "
                                     "whole, or correct the count",
                                     CountOf(*links, "link"),
                                     lines.size() - 1 - *nodes));
    }
    GraphFile graph{"graph in Inet's format"};
    for (std::size_t i = 0; i < *nodes; ++i)
    {
        graph.Add(file, true, {lines[i + 1].number, {{"id", std::to_string(i)}}});
    }
    for (std::size_t i = *nodes + 1; i < lines.size(); ++i)
    {
        const std::vector<std::string_view> words = lines[i].Words();
        if (words.size() != 3)
        {
            throw InputError(MessagePrefix(file, lines[i].number) +
                             "is not a link in Inet's format; give two nodes and a weight");
        }
        graph.Add(file,
                  false,
                  {lines[i].number,
                   {{"source", std::string(words[0])},
                    {"target", std::string(words[1])},
                    {weightsAreDelays ? "latency" : "dist", std::string(words[2])}}});
    }
    if (!weightsAreDelays)
    {
        graph.assumption = "Inet's weights are distances on a plane that has no scale, and were "
                           "read as km; if they are delays, set network.unit";
    }
    return graph;
}

} // namespace ns3::fever
