#include "command.h"
#include "explore/explore.h"
#include "explore/judge-apart.h"
#include "scenario/scenario-file.h"
#include "support/files/output-folder.h"
#include "support/input-error.h"
#include "support/process/available-cores.h"
#include "support/process/interrupt.h"
#include "support/terminal.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <iostream>

namespace ns3::fever
{
namespace
{

constexpr int64_t MOST_EXPLORED = 1'000'000'000;

/// --show and --replay search nothing and write nothing.
void
RefuseSearchOptions(const Arguments& arguments, const std::string& mode)
{
    const std::string remedy = " does not go with --" + mode + "; remove one of them";
    for (const char* other : {"runs", "jobs", "failures", "out", "force", "show", "replay"})
    {
        if (other != mode && arguments.Has(other))
        {
            throw InputError("--" + (other + remedy));
        }
    }
}

ExitStatus
Replay(const Arguments& arguments, const Scenario& scenario)
{
    RefuseSearchOptions(arguments, "replay");
    if (!arguments.operand)
    {
        throw InputError("--replay needs a file, as in: fever explore failure-12.toml --replay");
    }
    PrintWarnings(scenario.warnings);
    const Outcome outcome = JudgeApart({scenario, std::nullopt});
    std::cout << (outcome.chain.empty() ? "" : "Outcome: " + outcome.chain + "\n");
    if (!outcome.failure)
    {
        std::cout << PassText(outcome);
        return EXIT_RAN;
    }
    std::cout << outcome.failure->check << " VIOLATED at " << Describe(outcome.failure->time)
              << "\n  " << Printable(outcome.failure->detail) << "\n";
    return EXIT_COUNTEREXAMPLE;
}

/// An earlier search's failures would pass for this one's.
void
ClearEarlierSearch(const std::filesystem::path& folder, bool force)
{
    std::vector<std::filesystem::path> earlier;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
    {
        const std::string name = entry.path().filename().string();
        if (name == "explore.json" || (name.starts_with("failure-") && name.ends_with(".toml")))
        {
            earlier.push_back(entry.path());
        }
    }
    if (!earlier.empty() && !force)
    {
        throw InputError(Quoted(folder.string()) + " already holds a search; name another folder "
                                                   "with --out, or add --force to replace it");
    }
    for (const std::filesystem::path& path : earlier)
    {
        std::filesystem::remove(path);
    }
}

Exploration
ExploreWithProgress(const ScenarioSpace& space, ExploreOptions options)
{
    ProgressBar bar;
    options.onProgress = [&bar, total = options.runs](uint64_t runs, std::size_t failures) {
        ThrowIfInterrupted();
        if (bar.IsDue())
        {
            bar.Show(static_cast<double>(runs) / static_cast<double>(total),
                     fmt::format("{} of {}, {}",
                                 runs,
                                 CountOf(total, "scenario"),
                                 CountOf(failures, "failure")));
        }
    };
    return Explore(space, options);
}

ExitStatus
RunExplore(const Arguments& arguments)
{
    const std::optional<int64_t> restarts = arguments.GetInteger("restarts", 0, 100);
    const ScenarioSpace space(
        SourceFrom(arguments),
        static_cast<uint32_t>(restarts.value_or(ScenarioSpace::USUAL_RESTART_PERCENT)));
    if (restarts && (space.Fixes("restart") || arguments.Has("replay")))
    {
        throw InputError(
            "--restarts has no effect with --replay, or if the scenario sets restarts; remove it");
    }
    if (arguments.Has("replay"))
    {
        return Replay(arguments, space.AsGiven());
    }
    if (const std::optional<int64_t> run = arguments.GetInteger("show", 1, MOST_EXPLORED))
    {
        RefuseSearchOptions(arguments, "show");
        std::cout << WriteScenario(space.Draw(*run).scenario);
        return EXIT_RAN;
    }
    ExploreOptions options;
    options.runs = arguments.GetInteger("runs", 1, MOST_EXPLORED).value_or(options.runs);
    options.jobs = arguments.GetInteger("jobs", 1, 512).value_or(AvailableCores());
    options.failures = arguments.GetInteger("failures", 1, 10'000).value_or(options.failures);
    DeferInterrupts();
    const OutputFolder folder(arguments.Get("out"), "explore");
    ClearEarlierSearch(folder.Path(), arguments.Has("force"));
    options.folder = folder.Path();
    PrintWarnings(space.Warnings());

    const Exploration exploration = ExploreWithProgress(space, options);
    std::cout << ExplorationText(exploration) << "Results: " << folder.Path().string() << "\n";
    return exploration.findings.empty() ? EXIT_RAN : EXIT_COUNTEREXAMPLE;
}

const CommandRegistration EXPLORE_COMMAND({
    "explore",
    "[FILE]",
    "Search random adversarial scenarios for a counterexample. Settings that FILE gives stay "
    "fixed.",
    {SetOption(),
     {"runs", "N", "how many scenarios to draw; 1000 by default"},
     {"seed", "N", "the seed of the whole search"},
     {"jobs", "N", "how many to run at a time; by default one for each core"},
     {"failures", "N", "stop after this many counterexamples; 3 by default"},
     {"restarts", "PERCENT", "the share of scenarios with restarts; 20 by default"},
     {"out", "DIR", "where to write; by default a new folder under results/runs/"},
     {"force", "", "replace a search that is already in DIR"},
     {"show", "RUN", "print the scenario with this number, and do not search"},
     {"replay", "", "run and check FILE as it is, with nothing drawn at random"}},
    "fever explore --runs 10000 --set protocol.core=two-chain",
    RunExplore,
});

} // namespace
} // namespace ns3::fever
