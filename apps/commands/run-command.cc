#include "one-run.h"
#include "run/run-folder.h"
#include "run/summary-text.h"
#include "scenario/scenario-file.h"
#include "support/terminal.h"

namespace ns3::fever
{
namespace
{

ExitStatus
RunOne(const Arguments& arguments)
{
    const Scenario scenario = ReadScenario(SourceFrom(arguments));
    return MakeOneRun(arguments, scenario, [&scenario](const auto& folder, const auto& onTick) {
        const Summary summary = RunIntoFolder(scenario, folder, onTick);
        return FinishedRun{summary, SummaryText(scenario, summary, OutputWidth())};
    });
}

const CommandRegistration RUN_COMMAND({
    "run",
    "[FILE]",
    "Simulate one scenario, and say which assumptions and guarantees held.",
    OneRunOptions(),
    "fever run experiments/quickstart.toml --set protocol.nodes=31 --seed 7",
    RunOne,
});

} // namespace
} // namespace ns3::fever
