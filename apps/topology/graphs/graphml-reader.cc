#include "graph-file.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <pugixml.hpp>

#include <algorithm>
#include <map>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_GRAPHML_DEFAULT_BYTES = 2000;

/// The children of this name, whatever prefix their namespace has.
std::vector<pugi::xml_node>
XmlChildren(pugi::xml_node parent, std::string_view wanted)
{
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : parent.children())
    {
        const std::string_view name = child.name();
        if (name.substr(name.find(':') + 1) == wanted)
        {
            found.push_back(child);
        }
    }
    return found;
}

/// The whole text of an element, which comments and CDATA sections split into pieces.
std::string
XmlText(pugi::xml_node element)
{
    std::string text;
    for (const pugi::xml_node child : element.children())
    {
        text += child.value();
    }
    return std::string(TrimSpaces(text));
}

class GraphMlReader
{
  public:
    explicit GraphMlReader(const TextFile& file)
        : m_file(file)
    {
    }

    GraphFile Read(pugi::xml_node root)
    {
        const std::vector<pugi::xml_node> graphs = XmlChildren(root, "graph");
        if (graphs.size() != 1)
        {
            throw InputError(MessagePrefix(m_file) +
                             (graphs.empty() ? "has no <graph>; add one" : SECOND_GRAPH));
        }
        for (const pugi::xml_node key : XmlChildren(root, "key"))
        {
            const char* id = key.attribute("id").value();
            m_names[id] = std::string(key.attribute("attr.name").as_string(id)).substr(0, 100);
        }
        GraphFile graph{"GraphML graph"};
        graph.directed = std::string_view(graphs[0].attribute("edgedefault").value()) == "directed";
        for (const std::string_view kind : {"node", "edge"})
        {
            const std::vector<GraphAttribute> defaults = Defaults(root, kind);
            for (const pugi::xml_node element : XmlChildren(graphs[0], kind))
            {
                GraphItem item = ReadItem(element);
                item.attributes.insert(item.attributes.end(), defaults.begin(), defaults.end());
                graph.Add(m_file, kind == "node", std::move(item));
            }
        }
        return graph;
    }

  private:
    std::vector<GraphAttribute> Defaults(pugi::xml_node root, std::string_view kind)
    {
        std::vector<GraphAttribute> defaults;
        std::size_t bytes = 0;
        for (const pugi::xml_node key : XmlChildren(root, "key"))
        {
            const std::string_view domain = key.attribute("for").as_string("all");
            for (const pugi::xml_node value : XmlChildren(key, "default"))
            {
                if (domain == kind || domain == "all")
                {
                    defaults.push_back({m_names[key.attribute("id").value()], XmlText(value)});
                    bytes += sizeof(GraphAttribute) + defaults.back().value.size();
                }
            }
        }
        if (bytes > MAX_GRAPHML_DEFAULT_BYTES) // Every node or edge gets a copy.
        {
            throw InputError(MessagePrefix(m_file) + "has too many or too long <default> values; "
                                                     "remove those that are not about the network");
        }
        return defaults;
    }

    GraphItem ReadItem(pugi::xml_node element)
    {
        GraphItem item{LineOf(element)};
        if (!XmlChildren(element, "graph").empty())
        {
            throw InputError(MessagePrefix(m_file, item.line) + SECOND_GRAPH);
        }
        // These come first: Topology Zoo also has a data key named "id".
        for (const pugi::xml_attribute attribute : element.attributes())
        {
            item.attributes.push_back(
                {attribute.name(), std::string(TrimSpaces(attribute.value()))});
        }
        for (const pugi::xml_node data : XmlChildren(element, "data"))
        {
            const char* key = data.attribute("key").value();
            const auto name = m_names.find(key);
            item.attributes.push_back({name == m_names.end() ? key : name->second, XmlText(data)});
        }
        return item;
    }

    /// Counts on from the last answer, as elements are visited in order, once for each kind.
    std::size_t LineOf(pugi::xml_node element)
    {
        const std::ptrdiff_t offset = std::max<std::ptrdiff_t>(element.offset_debug(), 0);
        if (offset < m_offset)
        {
            m_offset = 0;
            m_line = 1;
        }
        m_line += std::count(m_file.text.begin() + m_offset, m_file.text.begin() + offset, '\n');
        m_offset = offset;
        return m_line;
    }

    const TextFile& m_file;
    std::map<std::string, std::string> m_names;
    std::ptrdiff_t m_offset = 0;
    std::size_t m_line = 1;
};

} // namespace

GraphFile
ParseGraphMl(const TextFile& file)
{
    // The text is UTF-8 by now, whatever it declares. pugixml neither fetches nor expands a DTD.
    pugi::xml_document document;
    const pugi::xml_parse_result result = document.load_buffer(file.text.data(),
                                                               file.text.size(),
                                                               pugi::parse_default,
                                                               pugi::encoding_utf8);
    if (!result)
    {
        throw InputError(MessagePrefix(file, LineOfOffset(file, result.offset)) +
                         "is not valid XML (" + result.description() +
                         "); correct it, or check that the file is whole");
    }
    const std::vector<pugi::xml_node> roots = XmlChildren(document, "graphml");
    if (roots.size() != 1)
    {
        throw InputError(MessagePrefix(file) + "is not GraphML: its root is " +
                         Quoted(document.document_element().name()) +
                         "; export it as GraphML, or if it is a web page, download the raw file");
    }
    return GraphMlReader(file).Read(roots[0]);
}

} // namespace ns3::fever
