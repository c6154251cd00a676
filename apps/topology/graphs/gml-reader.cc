#include "gml-entities.h"
#include "graph-file.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// GML is a list of keys, each with a word, a string or a bracketed list. Boost.Graph has no
/// reader for it, and igraph's brings a numerical stack and forgets the lines.
class GmlReader
{
  public:
    GmlReader(const TextFile& file, bool firstReader)
        : m_file(file),
          m_rest(file.text),
          m_firstReader(firstReader)
    {
    }

    GraphFile Read()
    {
        for (std::string_view key = NextToken(); !key.empty(); key = NextToken())
        {
            if (key == "]" && m_depth > 0)
            {
                CloseList();
                continue;
            }
            const std::size_t line = m_line;
            const std::string_view value = NextToken();
            if (key.find_first_of("[]\"-.0123456789") == 0 || value.empty() || value == "]")
            {
                throw InputError(MessagePrefix(m_file, line) + "is not valid GML at " +
                                 Quoted(key) +
                                 "; each key takes one value, in quotes if it has spaces");
            }
            value == "[" ? OpenList(FoldName(key), line) : Assign(key, value);
        }
        if (m_depth > 0)
        {
            throw InputError(MessagePrefix(m_file, m_line) +
                             "ends before its last ']'; check that the file is whole");
        }
        m_graph.shadow = m_hasHostBandwidth || (m_hasLoss && m_hasQuotedLatency);
        return std::move(m_graph);
    }

  private:
    std::string_view Take(std::size_t count)
    {
        const std::string_view taken = m_rest.substr(0, count);
        m_line += std::ranges::count(taken, '\n');
        m_rest.remove_prefix(taken.size());
        return taken;
    }

    /// Empty at the end of the file. A string keeps its quotes.
    std::string_view NextToken()
    {
        for (Take(m_rest.find_first_not_of(" \t\n\f")); m_rest.starts_with('#');
             Take(m_rest.find_first_not_of(" \t\n\f")))
        {
            Take(m_rest.find('\n'));
        }
        if (!m_rest.starts_with('"'))
        {
            return Take(std::max<std::size_t>(1, m_rest.find_first_of(" \t\n\f[]\"")));
        }
        const std::size_t close = m_rest.find('"', 1);
        if (close == std::string_view::npos)
        {
            throw InputError(MessagePrefix(m_file, m_line) + "a string has no end; close it");
        }
        return Take(close + 1);
    }

    void OpenList(const std::string& key, std::size_t line)
    {
        if (key == "graph")
        {
            if (m_seenGraph)
            {
                throw InputError(MessagePrefix(m_file, line) + SECOND_GRAPH);
            }
            m_seenGraph = true;
        }
        else if (key == "node" || key == "edge")
        {
            if (m_depth != 1)
            {
                throw InputError(MessagePrefix(m_file, line) + "this " + key +
                                 " is not directly within the graph; check the brackets above it");
            }
            m_item = GraphItem{line};
            m_isNode = key == "node";
        }
        ++m_depth;
    }

    void CloseList()
    {
        if (--m_depth == 1 && m_item)
        {
            m_graph.Add(m_file, m_isNode, std::move(*m_item));
            m_item.reset();
        }
    }

    void Assign(std::string_view key, std::string_view value)
    {
        const bool quoted = value.starts_with('"');
        if (quoted)
        {
            value = TrimSpaces(value.substr(1, value.size() - 2));
        }
        if (m_depth == 1 && FoldName(key) == "directed")
        {
            m_graph.directed = value == "1";
        }
        else if (m_depth == 2 && m_item && key == "pos")
        {
            m_item->AddPosition(std::string(value));
        }
        else if (m_depth == 2 && m_item)
        {
            m_item->attributes.push_back(
                {std::string(key), DecodeGmlEntities(value, !m_firstReader)});
            m_hasHostBandwidth = m_hasHostBandwidth || key.ends_with("bandwidth_up") ||
                                 key.ends_with("bandwidth_down");
            m_hasLoss = m_hasLoss || key == "packet_loss";
            m_hasQuotedLatency = m_hasQuotedLatency || (quoted && key == "latency");
        }
    }

    const TextFile& m_file;
    std::string_view m_rest;
    bool m_firstReader;
    std::size_t m_line = 1;
    std::size_t m_depth = 0;
    bool m_seenGraph = false;
    GraphFile m_graph{"GML graph"};
    std::optional<GraphItem> m_item;
    bool m_isNode = false;
    bool m_hasHostBandwidth = false;
    bool m_hasLoss = false;
    bool m_hasQuotedLatency = false;
};

} // namespace

bool
LooksLikeGml(const TextFile& file)
{
    const std::string head = " " + FoldName(std::string_view(file.text).substr(0, 1 << 16));
    const auto opens = [&](const std::string& key) {
        return head.find(key + " [") != std::string::npos ||
               head.find(key + "[") != std::string::npos;
    };
    return opens(" graph") && (opens("node") || opens("edge") || head.starts_with(" graph [ "));
}

GraphFile
ParseGml(const TextFile& file, bool firstReader)
{
    return GmlReader(file, firstReader).Read();
}

} // namespace ns3::fever
