#include "command.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/plain-table.h"
#include "topology/topology-summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

namespace ns3::fever
{
namespace
{

TextFile
FileOrBuiltIn(const std::string& name)
{
    if (const std::optional<TextFile> builtIn = BuiltInTopology(name))
    {
        return *builtIn;
    }
    RefuseUnknownTopologyName(name, "");
    return ReadTextFile(name, MAX_TOPOLOGY_BYTES);
}

std::optional<std::string>
ChoiceOption(const Arguments& arguments,
             const std::string& name,
             const std::vector<std::string>& choices)
{
    const std::optional<std::string> given = arguments.Get(name);
    if (given && std::ranges::count(choices, FoldName(*given)) == 0)
    {
        throw InputError(
            fmt::format("--{}: {} is none of {}", name, Quoted(*given), QuotedList(choices)));
    }
    return given ? std::optional(FoldName(*given)) : std::nullopt;
}

TopologyOptions
TopologyOptionsFrom(const Arguments& arguments)
{
    TopologyOptions options =
        TopologyOptionsOf(ChoiceOption(arguments, "values", TableValueKinds()),
                          ChoiceOption(arguments, "layout", TableLayoutNames()),
                          ChoiceOption(arguments, "unit", DelayUnitNames()),
                          std::nullopt);
    for (const std::string& column : arguments.GetAll("columns"))
    {
        const std::size_t equals = column.find('=');
        if (equals == std::string::npos)
        {
            throw InputError(
                "--columns: write ROLE=HEADING, as in --columns value=" + Printable(column) +
                "; the roles are " + QuotedList(TopologyColumnRoles()));
        }
        options.columns[FoldName(column.substr(0, equals))] = column.substr(equals + 1);
    }
    return options;
}

/// The readers' remedies name the keys of a scenario; here they are options.
std::string
OptionHints(const std::string& message)
{
    std::string hints;
    for (const auto& [key, option] : {std::pair{"network.layout", "--layout"},
                                      std::pair{"network.columns", "--columns ROLE=HEADING"},
                                      std::pair{"network.values", "--values"},
                                      std::pair{"network.unit", "--unit"},
                                      std::pair{"network.p90", "--p90"}})
    {
        if (message.find(key) != std::string::npos)
        {
            hints += fmt::format("\n  For this command, {} is the option {}.", key, option);
        }
    }
    return hints;
}

ExitStatus
ShowTopology(const Arguments& arguments)
{
    if (arguments.Has("csv") && arguments.Has("json"))
    {
        throw InputError("--csv and --json each choose the output; give one");
    }
    const TopologyOptions options = TopologyOptionsFrom(arguments);
    Topology topology;
    try
    {
        topology = ParseTopology(FileOrBuiltIn(arguments.operand.value_or("")), options);
        if (const std::optional<std::string> p90 = arguments.Get("p90"))
        {
            AddJitter(topology, ReadTextFile(*p90, MAX_TOPOLOGY_BYTES), options);
        }
    }
    catch (const InputError& error)
    {
        throw InputError(error.what() + OptionHints(error.what()));
    }
    PrintWarnings(topology.warnings);
    if (arguments.Has("csv"))
    {
        const PlainTable table = WritePlainTable(topology);
        PrintWarnings(table.warnings);
        std::cout << table.text;
        return EXIT_RAN;
    }
    std::cout << (arguments.Has("json") ? TopologyJson(topology) : TopologyText(topology));
    return EXIT_RAN;
}

const CommandRegistration TOPOLOGY_COMMAND({
    "topology",
    "NAME|FILE",
    "Show the sites and delays of a topology, and suggest a Δ.",
    {{"json", "", "for scripts: sites, one-way delays in seconds, and warnings"},
     {"csv", "", "write it in the plain format: rows of from,to,one_way_ms"},
     {"layout", "LAYOUT", "a table's layout: square, matrix, triangle, pairs or sites"},
     {"values", "KIND", "what a latency table holds: rtt, the default, one-way, or links"},
     {"unit", "UNIT", "the unit of delays written without one: ns, us, ms or s"},
     {"columns",
      "ROLE=HEADING",
      "say which column has a role, as in value=p50; may be repeated",
      true},
     {"p90", "FILE", "a second table, of 90th percentiles, for each pair's jitter"}},
    "fever topology transatlantic",
    ShowTopology,
});

} // namespace
} // namespace ns3::fever
