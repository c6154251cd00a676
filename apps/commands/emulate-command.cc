#include "emulate/emulated-folder.h"
#include "emulate/hosts/keeper-process.h"
#include "emulate/programs/program-check.h"
#include "one-run.h"
#include "run/summary-text.h"
#include "scenario/scenario-file.h"
#include "support/terminal.h"

#include <iostream>

namespace ns3::fever
{
namespace
{

ExitStatus
EmulateOne(const Arguments& arguments)
{
    ScenarioSource source = SourceFrom(arguments);
    source.emulated = true;
    Scenario scenario = ReadScenario(source);
    CheckPrograms(scenario);
    RequireMeansToEmulate(scenario.network.tcp);
    if (arguments.Has("check"))
    {
        PrintWarnings(scenario.warnings);
        std::cout << "This machine can emulate.\n";
        return EXIT_RAN;
    }
    return MakeOneRun(arguments, scenario, [&scenario](const auto& folder, const auto& onTick) {
        const Emulation run = EmulateIntoFolder(scenario, folder, onTick);
        return FinishedRun{run.summary,
                           SummaryText(scenario, run.summary, OutputWidth(), run.record)};
    });
}

std::vector<Option>
EmulateOptions()
{
    std::vector<Option> options = OneRunOptions();
    options.push_back({"check", "", "start nothing: only check the scenario and this machine"});
    return options;
}

const CommandRegistration EMULATE_COMMAND({
    "emulate",
    "[FILE]",
    "Run one scenario in real time, as real processes on Linux's network stack.",
    EmulateOptions(),
    "fever emulate experiments/quickstart.toml --set duration=45s",
    EmulateOne,
});

} // namespace
} // namespace ns3::fever
