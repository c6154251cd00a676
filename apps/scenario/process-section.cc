#include "codecs.h"
#include "sections.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ns3::fever
{
namespace
{

Codec<std::string>
ProcessNameCodec()
{
    return {[](const Setting& setting) {
                constexpr std::size_t LONGEST = 64;
                std::string name = setting.AsString();
                const auto isPlain = [](unsigned char c) {
                    return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.';
                };
                if (name.empty() || name.size() > LONGEST || name[0] == '.' || name[0] == '-' ||
                    !std::ranges::all_of(name, isPlain))
                {
                    setting.Fail(
                        "the name is used for the process's log files, so give up to 64 letters, "
                        "digits, '_', '-' and '.', with no '-' or '.' at the start");
                }
                return name;
            },
            TomlString};
}

Codec<std::vector<std::string>>
CommandCodec()
{
    const Codec<std::string> word{[](const Setting& setting) {
                                      std::string text = setting.AsString();
                                      if (text.find('\0') != std::string::npos)
                                      {
                                          setting.Fail(
                                              "an argument cannot hold a NUL character; remove it");
                                      }
                                      return text;
                                  },
                                  TomlString};
    Codec<std::vector<std::string>> codec = ListCodec(word);
    codec.read = [read = codec.read](const Setting& setting) {
        std::vector<std::string> words =
            setting.IsList() ? read(setting) : std::vector<std::string>();
        if (words.empty() || words[0].empty())
        {
            setting.Fail(
                "give a list of the program and its arguments, as in [\"ping\", \"{address.1}\"]. "
                "The command is not run by a shell; to use a shell, give [\"sh\", \"-c\", ...]");
        }
        return words;
    };
    return codec;
}

std::string
AbsoluteFolder(const std::filesystem::path& folder)
{
    return std::filesystem::absolute(folder / "." / "").lexically_normal().string();
}

Codec<std::string>
DirectoryCodec()
{
    return {[](const Setting& setting) {
                return AbsoluteFolder(setting.Folder() / setting.AsString());
            },
            TomlString};
}

void
CheckProcess(const Setting& table, Scenario& scenario)
{
    const ProcessSettings& process = scenario.processes.back();
    if (process.nodes.empty())
    {
        table.At("nodes").Fail(
            "an empty list would start nothing; leave the key out for all nodes");
    }
    table.At("command").Blame([&] { process.CommandOf(0, scenario.protocol.nodes, ""); });
    std::set<NodeId> taken;
    for (const ProcessSettings& other : scenario.processes)
    {
        for (const NodeId node : other.name == process.name ? other.nodes : std::vector<NodeId>())
        {
            if (!taken.insert(node).second)
            {
                table.At("name").Fail(
                    fmt::format("node {} has two processes named {}, which would share a log; "
                                "give this one another name",
                                node,
                                Quoted(process.name)));
            }
        }
    }
    if (process.start.SinceZero() >= scenario.duration)
    {
        scenario.warnings.push_back(table.At("start").Where() + "the run ends at " +
                                    Describe(scenario.duration) + ", before this process starts");
        return;
    }
    for (const Restart& restart : RestartsOf(scenario))
    {
        if (restart.at <= process.start && restart.Back().SinceZero() >= scenario.duration &&
            std::ranges::count(process.nodes, restart.node) > 0)
        {
            scenario.warnings.push_back(
                fmt::format("{}node {} is down from {} to the end, so this never starts there",
                            table.At("start").Where(),
                            restart.node,
                            Describe(restart.at)));
            break;
        }
    }
}

} // namespace

Fields
ProcessFields(const Scenario& scenario, ProcessSettings& process)
{
    return Fields()
        .Add("name", process.name, ProcessNameCodec())
        .Add("nodes", process.nodes, NodesCodec(scenario))
        .Add("command", process.command, CommandCodec())
        .Add("start", process.start, MomentCodec(scenario))
        .Add("clock", process.hostClock, EitherCodec("node", "host"))
        .Add("directory", process.directory, DirectoryCodec());
}

void
ReadProcesses(const Setting& root, Scenario& scenario)
{
    for (const Setting& table : TablesOf(root, "process"))
    {
        ProcessSettings& process = scenario.processes.emplace_back();
        process.nodes.resize(scenario.protocol.nodes);
        std::iota(process.nodes.begin(), process.nodes.end(), 0);
        process.directory = AbsoluteFolder(table.At("command").Folder());
        ProcessFields(scenario, process).Read(table);
        Require(table, "name", "\"ping\"");
        Require(table, "command", "[\"ping\", \"{address.1}\"]");
        process.where = table.At("command").Where();
        CheckProcess(table, scenario);
    }
    if (!scenario.protocol.replicas && scenario.processes.empty())
    {
        root.At("protocol")
            .At("replicas")
            .Fail("nothing would run; add a [[process]], or remove this");
    }
}

} // namespace ns3::fever
