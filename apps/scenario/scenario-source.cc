#include "scenario-source.h"

#include "scenario-limits.h"
#include "setting.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

namespace ns3::fever
{

ScenarioSource
ScenarioSource::FromFile(const std::filesystem::path& path)
{
    ScenarioSource source{ReadTextFile(path, MAX_SCENARIO_BYTES), path.parent_path()};
    // Only what lies beside it tells a stored scenario from a user's own, which takes today's
    // defaults.
    const auto isBeside = [&source](const char* name) {
        std::error_code ignored;
        return std::filesystem::exists(source.folder / name, ignored);
    };
    if (path.filename() == "scenario.toml" &&
        (isBeside("summary.json") || isBeside("run.json") || isBeside("failure.json")))
    {
        const Setting root = Setting::Parse(source);
        const std::optional<Setting> transport = root.FindDotted("network.transport");
        source.predatesLinuxTcp = transport && transport->IsString() &&
                                  transport->AsString() == "tcp" &&
                                  !root.FindDotted("network.tcp.model");
        source.predatesSecondReader = !root.FindDotted("network.reader");
    }
    return source;
}

ScenarioSource
ScenarioSource::FromText(std::string text, std::string name)
{
    return {{std::move(name), std::move(text)}};
}

ScenarioSource&
ScenarioSource::Set(const std::string& assignment)
{
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos)
    {
        throw InputError("--set " + Quoted(assignment) +
                         " has no value; write KEY=VALUE, as in --set protocol.nodes=7");
    }
    const std::string_view whole = assignment;
    overrides.push_back({std::string(TrimSpaces(whole.substr(0, equals))),
                         std::string(TrimSpaces(whole.substr(equals + 1)))});
    return *this;
}

} // namespace ns3::fever
