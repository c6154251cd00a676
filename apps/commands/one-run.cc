#include "one-run.h"

#include "report/report.h"
#include "run/run-folder.h"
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

FinishedRun
MakeWithProgress(const Scenario& scenario,
                 const std::filesystem::path& folder,
                 const RunMaker& make)
{
    ProgressBar progress;
    return make(folder, [&](GlobalTime now) {
        ThrowIfInterrupted();
        if (progress.IsDue())
        {
            progress.Show(now.InSeconds() / scenario.duration.InSeconds(),
                          Describe(now.SinceZero()) + " of " + Describe(scenario.duration) +
                              (scenario.emulated ? " emulated" : " simulated"));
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

} // namespace

std::vector<Option>
OneRunOptions()
{
    return {SetOption(),
            {"seed", "N", "replace the scenario's seed"},
            {"out", "DIR", "where to write; by default a new folder under results/runs/"},
            {"force", "", "overwrite a run and a report that are already in DIR"},
            {"no-report", "", "write no report.html"}};
}

ExitStatus
MakeOneRun(const Arguments& arguments, const Scenario& scenario, const RunMaker& make)
{
    DeferInterrupts();
    const std::filesystem::path file = arguments.operand.value_or("default");
    const OutputFolder folder(arguments.Get("out"), file.stem().string());
    RefuseTakenFolder(folder.Path(), arguments.Has("force"));
    PrintWarnings(scenario.warnings);

    const FinishedRun run = MakeWithProgress(scenario, folder.Path(), make);
    RemoveReport(folder.Path());
    std::cout << run.text << "Results: " << folder.Path().string() << "\n";
    if (!arguments.Has("no-report"))
    {
        OfferReport(folder.Path(), {.force = arguments.Has("force"), .repeatRun = RunIntoFolder});
    }
    return run.summary.HasCounterexample() ? EXIT_COUNTEREXAMPLE : EXIT_RAN;
}

} // namespace ns3::fever
