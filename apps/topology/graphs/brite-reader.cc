#include "graph-file.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "topology/delay-cell.h"
#include "topology/text-lines.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// An edge is its id, its ends, its length in km, its delay in ms and its bandwidth in Mbit/s, and
/// in the tenth place "U" or "D", for undirected or directed.
GraphItem
BriteEdge(const TextFile& file, const TextLine& line)
{
    const std::vector<std::string_view> views = line.Words();
    const std::vector<std::string> words(views.begin(), views.end());
    const auto number = [&](std::size_t i) {
        return i < words.size() ? NumberIn(words[i]) : std::nullopt;
    };
    const std::optional<double> millis = number(4);
    const std::optional<double> megabits = number(5);
    if (!millis || !megabits)
    {
        throw InputError(MessagePrefix(file, line.number) +
                         "is not an edge in BRITE's format; give its id, its two nodes, its "
                         "length, its delay and its bandwidth");
    }
    GraphItem edge{line.number, {{"source", words[1]}, {"target", words[2]}}};
    // BRITE writes -1 between autonomous systems, and rounds a short link's delay to 0.
    const bool hasDelay = *millis * 1e6 >= static_cast<double>(MIN_SITE_DELAY.ns);
    edge.attributes.push_back(hasDelay ? GraphAttribute{"latency", words[4] + " ms"}
                                       : GraphAttribute{"dist", words[3]});
    if (*megabits > 0)
    {
        edge.attributes.push_back({"bandwidth", words[5] + " Mbit"});
    }
    edge.attributes.push_back({"directed", words.size() > 9 && words[9] == "D" ? "1" : "0"});
    return edge;
}

/// The lines below a heading such as "Edges: ( 2 )" must be as many as it says.
void
CheckBriteCount(const TextFile& file, const TextLine& heading, std::size_t found, const char* noun)
{
    std::string digits(heading.text);
    std::erase_if(digits, [](char c) { return c < '0' || c > '9'; });
    if (const std::size_t count = IntegerIn<std::size_t>(digits).value_or(found); count != found)
    {
        throw InputError(MessagePrefix(file, heading.number) +
                         fmt::format("this BRITE file announces {}, but has {}; check that it is "
                                     "whole, or correct the count",
                                     CountOf(count, noun),
                                     found));
    }
}

} // namespace

std::optional<GraphFile>
ReadBrite(const TextFile& file)
{
    const auto opens = [](std::string_view word) {
        return [word](const TextLine& line) { return line.text.starts_with(word); };
    };
    const std::vector<TextLine> head = LinesOf(file, 10);
    if (std::ranges::none_of(head, opens("Topology:")) ||
        std::ranges::none_of(head, opens("Nodes:")))
    {
        return std::nullopt;
    }
    const std::vector<TextLine> lines = LinesOf(file);
    const auto nodes = std::ranges::find_if(lines, opens("Nodes:"));
    const auto edges = std::find_if(nodes, lines.end(), opens("Edges:"));
    if (edges == lines.end())
    {
        throw InputError(MessagePrefix(file) +
                         "this BRITE file has no line 'Edges:'; check that it is whole");
    }
    GraphFile graph{"BRITE graph"};
    for (auto line = nodes + 1; line != edges; ++line)
    {
        graph.Add(file, true, {line->number, {{"id", std::string(line->Words()[0])}}});
    }
    for (auto line = edges + 1; line != lines.end(); ++line)
    {
        graph.Add(file, false, BriteEdge(file, *line));
    }
    CheckBriteCount(file, *nodes, graph.nodes.size(), "node");
    CheckBriteCount(file, *edges, graph.edges.size(), "edge");
    return graph;
}

} // namespace ns3::fever
