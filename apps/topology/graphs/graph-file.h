#pragma once

#include "support/files/text-file.h"
#include "support/json/json-tree.h"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

struct GraphAttribute
{
    std::string key;
    std::string value;
};

/// A node or an edge as its file has it.
struct GraphItem
{
    std::size_t line = 0;
    std::vector<GraphAttribute> attributes;

    /// The first of these keys, in any letter case, that has a value; or null.
    const GraphAttribute* Find(std::initializer_list<std::string_view> foldedKeys) const;
    /// Adds the next number of NetworkX's `pos`, as "pos.x" and then as "pos.y".
    void AddPosition(std::string value);
};

/// A graph in the terms that its formats share: nodes have "id", edges "source" and "target".
struct GraphFile
{
    std::string format;
    bool directed = false;
    std::vector<GraphItem> nodes;
    std::vector<GraphItem> edges;
    /// Whether it is GML with the marks of Shadow's, where a latency without a unit is in seconds.
    bool shadow = false;
    std::string assumption; ///< What its reader had to assume, if anything.

    /// Throws InputError beyond MAX_SITES nodes or MAX_LINKS edges.
    void Add(const TextFile& file, bool isNode, GraphItem item);
};

/// The words of a refusal for a file with several graphs.
constexpr const char* SECOND_GRAPH = "holds a second graph; keep one, with no other inside it";

bool LooksLikeGml(const TextFile& file);
GraphFile ParseGml(const TextFile& file, bool firstReader);

GraphFile ParseGraphMl(const TextFile& file);

/// The graph, if the file is the output of the generator BRITE.
std::optional<GraphFile> ReadBrite(const TextFile& file);

/// The graph, if the file is the output of the generator Inet. Its weights are otherwise lengths.
std::optional<GraphFile> ReadInet(const TextFile& file, bool weightsAreDelays);

/// The graph, if the JSON has a list of "nodes" and one of "edges" or "links", as NetworkX writes.
std::optional<GraphFile> ReadNodeLinkJson(const TextFile& file, const JsonNode& root);

} // namespace ns3::fever
