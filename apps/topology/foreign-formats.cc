#include "foreign-formats.h"

#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/words.h"
#include "text-lines.h"

#include <algorithm>
#include <regex>

namespace ns3::fever
{
namespace
{

constexpr std::size_t LINES_SEARCHED = 200;
constexpr std::size_t BYTES_SEARCHED_IN_LINE = 300;

constexpr const char* AS_LINKS =
    "list its links as rows of from,to,one_way_ms, and set network.values = \"links\"";
constexpr const char* AS_GML = "export it as GML or GraphML, with a latency on each edge or a "
                               "Latitude and Longitude on each node";
constexpr const char* AS_PAIRS = "write its delays as rows of from,to,one_way_ms";
constexpr const char* AS_TOPOHUB = "give TopoHub's GML of the same network";
constexpr const char* AS_SITES = "list its places as rows of name,latitude,longitude";

struct ForeignFormat
{
    const char* mark; ///< What one of its first lines has.
    const char* name;
    const char* remedy;
};

/// Each mark is how a line begins, folded.
constexpr ForeignFormat DECLARED_FORMATS[] = {
    {"*vertices ", "a Pajek network", AS_GML},
    {"?sndlib native", "an SNDlib network", AS_TOPOHUB},
    {"graph (#nodes", "a GT-ITM graph", AS_LINKS},
    {"* graphbase graph", "a GT-ITM graph", AS_LINKS},
    {"%%matrixmarket", "a Matrix Market file", AS_PAIRS},
    {"node_coord_section", "a TSPLIB problem", AS_PAIRS},
    {"edge_weight_section", "a TSPLIB problem", AS_PAIRS},
};

/// Each mark is a regular expression.
constexpr ForeignFormat LIKELY_FORMATS[] = {
    {R"(^-?\d+\s+@\S+\s.*\(\d+\).*->)",
     "a Rocketfuel map, which has neither delays nor coordinates",
     "give the latencies.intra of the same network"},
    {R"(^\d+\|\d+\|-1(\|\w+)?$)",
     "CAIDA's list of AS relationships, which has no delays",
     AS_LINKS},
    {R"(^(strict\s+)?(digraph\b|graph(\s+("[^"]*"|\w+))?\s*\{))", "a Graphviz DOT graph", AS_GML},
    {R"(<gexf[\s>])", "a GEXF graph", AS_GML},
    {R"(<network\s.*sndlib)", "an SNDlib network", AS_TOPOHUB},
    {R"(^p\s+(sp|edge|max|min)\s+\d+\s+\d+)", "a DIMACS graph", AS_LINKS},
    {R"(^label x y$)", "a REPETITA graph", AS_LINKS},
    {R"(^router$)", "an annotated topology of ndnSIM", AS_LINKS},
    {R"(^\$ns_?\s+(duplex-link|simplex-link)|\[new Simulator\])", "an ns-2 script", AS_LINKS},
    {R"(^(from|import) mininet|\.addLink\()", "a Mininet script", AS_LINKS},
    {R"(^submodules:)", "an OMNeT++ NED file", AS_LINKS},
    {R"(<platform\s+version)", "a SimGrid platform", AS_LINKS},
    {R"(^type:\s*gml|^network_node_id:)",
     "a configuration of Shadow",
     "give the GML under its network.graph as a file of its own"},
    {R"(<kml[\s>])", "a KML map", AS_SITES},
    {R"("type"\s*:\s*"FeatureCollection")", "a GeoJSON map", AS_SITES},
    {R"(\\begin\{tabular)", "a LaTeX table", "save its cells as CSV"},
};

InputError
ForeignFormatError(const TextFile& file, const ForeignFormat& format)
{
    return InputError(MessagePrefix(file) + "is " + format.name + ". That format is not read; " +
                      format.remedy);
}

/// Orbis writes an edge as the numbers of its two nodes, and nothing else.
bool
IsBareEdge(const TextLine& line)
{
    const std::vector<std::string_view> words = line.Words();
    return line.text.starts_with('#') || (words.size() == 2 && IntegerIn<std::size_t>(words[0]) &&
                                          IntegerIn<std::size_t>(words[1]));
}

} // namespace

void
RefuseDeclaredFormat(const TextFile& file)
{
    for (const TextLine& line : LinesOf(file, LINES_SEARCHED))
    {
        const std::string start = FoldName(line.text.substr(0, BYTES_SEARCHED_IN_LINE));
        for (const ForeignFormat& format : DECLARED_FORMATS)
        {
            if (start.starts_with(format.mark))
            {
                throw ForeignFormatError(file, format);
            }
        }
    }
}

void
RefuseLikelyFormat(const TextFile& file)
{
    const std::vector<TextLine> lines = LinesOf(file, LINES_SEARCHED);
    for (const ForeignFormat& format : LIKELY_FORMATS)
    {
        const std::regex mark(format.mark, std::regex::icase);
        if (std::ranges::any_of(lines, [&](const TextLine& line) {
                const std::string_view start = line.text.substr(0, BYTES_SEARCHED_IN_LINE);
                return std::regex_search(start.begin(), start.end(), mark);
            }))
        {
            throw ForeignFormatError(file, format);
        }
    }
    if (lines.size() > 2 && std::ranges::all_of(lines, IsBareEdge))
    {
        throw InputError(MessagePrefix(file) +
                         "is a bare list of edges, as Orbis writes, which has neither delays nor "
                         "places; add each link's one-way delay in ms as a third column, and set "
                         "network.values = \"links\"");
    }
}

} // namespace ns3::fever
