#include "graph-file.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/words.h"
#include "topology/topology.h"

namespace ns3::fever
{

const GraphAttribute*
GraphItem::Find(std::initializer_list<std::string_view> foldedKeys) const
{
    for (const std::string_view key : foldedKeys)
    {
        for (const GraphAttribute& attribute : attributes)
        {
            if (!attribute.value.empty() && FoldName(attribute.key) == key)
            {
                return &attribute;
            }
        }
    }
    return nullptr;
}

void
GraphItem::AddPosition(std::string value)
{
    if (Find({"pos.y"}) == nullptr)
    {
        attributes.push_back({Find({"pos.x"}) == nullptr ? "pos.x" : "pos.y", std::move(value)});
    }
}

void
GraphFile::Add(const TextFile& file, bool isNode, GraphItem item)
{
    std::vector<GraphItem>& items = isNode ? nodes : edges;
    const std::size_t limit = isNode ? MAX_SITES : MAX_LINKS;
    if (items.size() == limit)
    {
        throw InputError(MessagePrefix(file, item.line) + "the graph has more than " +
                         CountOf(limit, isNode ? "node" : "edge") +
                         "; keep the part that the run needs");
    }
    items.push_back(std::move(item));
}

std::optional<GraphFile>
ReadNodeLinkJson(const TextFile& file, const JsonNode& root)
{
    const JsonNode* nodes = root.Member("nodes");
    const JsonNode* edges = root.Member("edges") ? root.Member("edges") : root.Member("links");
    if (nodes == nullptr || edges == nullptr || nodes->children.empty() ||
        nodes->children[0].Member("id") == nullptr)
    {
        return std::nullopt;
    }
    const JsonNode* directed = root.Member("directed");
    GraphFile graph{"JSON graph", directed != nullptr && directed->text == "true"};
    for (const JsonNode* list : {nodes, edges})
    {
        for (const JsonNode& element : list->children)
        {
            GraphItem item;
            for (const JsonNode& member : element.children)
            {
                item.attributes.push_back({member.key, member.text});
                for (std::size_t i = 0; member.key == "pos" && i < member.children.size(); ++i)
                {
                    item.AddPosition(member.children[i].text);
                }
            }
            graph.Add(file, list == nodes, std::move(item));
        }
    }
    return graph;
}

} // namespace ns3::fever
