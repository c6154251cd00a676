#include "command.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/topology-summary.h"

#include <fmt/format.h>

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

TopologyOptions
TopologyOptionsFrom(const Arguments& arguments)
{
    TopologyOptions options;
    if (const std::optional<std::string> values = arguments.Get("values"))
    {
        if (!IsOneOf(FoldName(*values), {"rtt", "one-way"}))
        {
            throw InputError("--values: " + Quoted(*values) + " is neither 'rtt' nor 'one-way'");
        }
        options.roundTrip = FoldName(*values) == "rtt";
    }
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
WithOptionHint(const std::string& message)
{
    for (const auto& [key, option] : {std::pair{"network.columns", "--columns ROLE=HEADING"},
                                      std::pair{"network.values", "--values"},
                                      std::pair{"network.p90", "--p90"}})
    {
        if (message.find(key) != std::string::npos)
        {
            return fmt::format("{}\n  For this command, {} is the option {}.",
                               message,
                               key,
                               option);
        }
    }
    return message;
}

ExitStatus
ShowTopology(const Arguments& arguments)
{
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
        throw InputError(WithOptionHint(error.what()));
    }
    PrintWarnings(topology.warnings);
    std::cout << (arguments.Has("json") ? TopologyJson(topology) : TopologyText(topology));
    return EXIT_RAN;
}

const CommandRegistration TOPOLOGY_COMMAND({
    "topology",
    "NAME|FILE",
    "Show the sites and delays of a topology, and suggest a Δ.",
    {{"json", "", "for scripts: sites, one-way delays in seconds, and warnings"},
     {"values", "KIND", "what a latency table holds: rtt, the default, or one-way"},
     {"columns", "ROLE=HEADING", "name a column, as in value=p50; once for each", true},
     {"p90", "FILE", "a second table, of 90th percentiles, for each pair's jitter"}},
    "fever topology transatlantic",
    ShowTopology,
});

} // namespace
} // namespace ns3::fever
