#include "program-check.h"

#include "executable.h"
#include "program-clock.h"
#include "run/clock-setup.h"
#include "run/testbed.h"
#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/text/hash.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace ns3::fever
{
namespace
{

struct ClockOutlook
{
    bool isOff = false; ///< Whether it starts with an offset or a drift.
    bool changes = false;
};

std::vector<ClockOutlook>
ClockOutlooksOf(const Scenario& scenario)
{
    const SimulatorSession session(scenario.seed);
    const NodeContainer nodes(scenario.protocol.nodes);
    InstallClocks(scenario, {}, nodes);
    std::vector<ClockOutlook> outlooks;
    for (NodeId node = 0; node < nodes.GetN(); ++node)
    {
        NodeClock& clock = *NodeClock::Of(nodes.Get(node));
        const ProgramClock first = ProgramClockAt(clock, {});
        const GlobalTime last = GlobalTime::At(scenario.duration - Duration::Nanos(1));
        const Duration foreseen =
            first.ahead + Drift(first.drift).Counted(last.SinceZero()) - last.SinceZero();
        const Duration error = ProgramClockAt(clock, last).ahead - foreseen;
        outlooks.push_back({!first.IsTrue(), std::max(error, -error) > Duration::Micros(1)});
    }
    return outlooks;
}

/// Whether the command seems to run ping, itself or in a shell, without the option -U.
bool
RunsPlainPing(const ProcessSettings& process)
{
    bool ping = false;
    bool userTimes = false;
    for (const std::string& argument : process.command)
    {
        std::istringstream words(argument);
        for (std::string word; words >> word;)
        {
            ping = ping || word == "ping" || word.ends_with("/ping");
            userTimes = userTimes || (word.starts_with('-') && word.find('U') != std::string::npos);
        }
    }
    return ping && !userTimes;
}

std::filesystem::path
RequireExecutable(const ProcessSettings& process, NodeId node, uint32_t n)
{
    if (std::error_code ignored; !std::filesystem::is_directory(process.directory, ignored))
    {
        throw InputError(process.where + "its working directory, " + Quoted(process.directory) +
                         ", does not exist; set the table's `directory` to one that does");
    }
    const std::string word = process.CommandOf(node, n, "{folder}")[0];
    const std::optional<std::filesystem::path> program = FindExecutable(word, process.directory);
    if (!program)
    {
        throw InputError(process.where + "there is no program " + Quoted(word) +
                         (word.find(' ') != std::string::npos
                              ? "; give each argument as a string of its own"
                              : " that can be run; install it, or give its path from " +
                                    Quoted(process.directory)));
    }
    return *program;
}

} // namespace

std::string
HashOfPrograms(const Scenario& scenario)
{
    std::set<std::filesystem::path> programs;
    for (const ProcessSettings& process : scenario.processes)
    {
        for (const NodeId node : process.nodes)
        {
            programs.insert(RequireExecutable(process, node, scenario.protocol.nodes));
        }
    }
    std::string hashes;
    for (const std::filesystem::path& program : programs)
    {
        hashes += HashOf(StoredText(program));
    }
    return hashes;
}

void
CheckPrograms(Scenario& scenario)
{
    if (scenario.processes.empty())
    {
        return;
    }
    const std::vector<ClockOutlook> clocks = ClockOutlooksOf(scenario);
    for (const ProcessSettings& process : scenario.processes)
    {
        std::set<std::string> warnings;
        for (const NodeId node : process.nodes)
        {
            const auto program = RequireExecutable(process, node, scenario.protocol.nodes);
            if (process.hostClock || (!clocks[node].isOff && !clocks[node].changes))
            {
                continue;
            }
            const std::string obstacle =
                FindFaketime() ? ObstacleToPreloading(program) : "libfaketime is not installed";
            const std::string name = Quoted(program.filename().string());
            if (!obstacle.empty())
            {
                warnings.insert(fmt::format("{} will see the host's clock, and not its node's: {}",
                                            name,
                                            obstacle));
            }
            else if (program.filename() == "bash")
            {
                warnings.insert(
                    "bash's own $EPOCHREALTIME and printf will see the host's clock; the "
                    "programs that it starts, such as date, get the node's offset and drift");
            }
            else if (clocks[node].changes)
            {
                warnings.insert(name + " keeps the offset and drift with which it starts, and will "
                                       "not see its node's clock step, pause or change its rate");
            }
        }
        if (!process.hostClock && RunsPlainPing(process) &&
            std::ranges::any_of(process.nodes,
                                [&clocks](NodeId node) { return clocks[node].isOff; }))
        {
            warnings.insert(
                "ping compares its node's clock with the kernel's time stamp on each reply, so its "
                "times will be wrong; give it -U, or set clock = \"host\"");
        }
        for (const std::string& warning : warnings)
        {
            scenario.warnings.push_back(process.where + warning);
        }
    }
}

} // namespace ns3::fever
