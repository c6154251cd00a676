#include "command.h"
#include "report/report.h"
#include "run/run-folder.h"
#include "run/summary-text.h"
#include "scenario/scenario-file.h"
#include "support/files/output-folder.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/terminal.h"
#include "support/text/quoting.h"

#include <iostream>

namespace ns3::fever
{
namespace
{

Summary
RunWithProgress(const Scenario& scenario, const std::filesystem::path& folder)
{
    ProgressBar progress;
    return RunIntoFolder(scenario, folder, [&](GlobalTime now) {
        ThrowIfInterrupted();
        if (progress.IsDue())
        {
            progress.Show(now.InSeconds() / scenario.duration.InSeconds(),
                          Describe(now.SinceZero()) + " of " + Describe(scenario.duration) +
                              " simulated");
        }
    });
}

void
RefuseTakenFolder(const std::filesystem::path& folder, bool force)
{
    if (std::filesystem::exists(folder / "sweep.json"))
    {
        throw InputError(Quoted(folder.string()) +
                         " holds a sweep; name another folder with --out");
    }
    if (force)
    {
        return;
    }
    RefuseToOverwrite(folder);
    if (std::filesystem::exists(folder / "report.html"))
    {
        throw InputError(Quoted(folder.string()) +
                         " already holds a report.html; name another folder with --out, or add "
                         "--force to replace it");
    }
}

ExitStatus
RunOne(const Arguments& arguments)
{
    const Scenario scenario = ReadScenario(SourceFrom(arguments));
    DeferInterrupts();
    const std::filesystem::path file = arguments.operand.value_or("default");
    const OutputFolder folder(arguments.Get("out"), file.stem().string());
    RefuseTakenFolder(folder.Path(), arguments.Has("force"));
    PrintWarnings(scenario.warnings);

    const Summary summary = RunWithProgress(scenario, folder.Path());
    RemoveReport(folder.Path());
    std::cout << SummaryText(scenario, summary, OutputWidth())
              << "Results: " << folder.Path().string() << "\n";
    if (!arguments.Has("no-report"))
    {
        OfferReport(folder.Path(), {.force = arguments.Has("force"), .repeatRun = RunIntoFolder});
    }
    return summary.HasCounterexample() ? EXIT_COUNTEREXAMPLE : EXIT_RAN;
}

const CommandRegistration RUN_COMMAND({
    "run",
    "[FILE]",
    "Simulate one scenario, and say which assumptions and guarantees held.",
    {SetOption(),
     {"seed", "N", "replace the scenario's seed"},
     {"out", "DIR", "where to write; by default a new folder under results/runs/"},
     {"force", "", "replace a run, and files named as its report's, in DIR"},
     {"no-report", "", "write no report.html"}},
    "fever run experiments/quickstart.toml --set protocol.nodes=31 --seed 7",
    RunOne,
});

} // namespace
} // namespace ns3::fever
