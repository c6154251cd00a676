#include "explore.h"

#include "judge-apart.h"
#include "scenario/scenario-file.h"
#include "support/files/output-file.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

void
Add(Exploration& sum, uint64_t run, const Outcome& outcome)
{
    sum.runs = run;
    for (const auto& [name, count] : outcome.counts)
    {
        sum.counts[name] += count;
    }
    for (const auto& [bound, share] : outcome.approaches)
    {
        if (Exploration::Approach& closest = sum.closest[bound];
            closest.run == 0 || share > closest.share)
        {
            closest = {share, run};
        }
    }
}

std::string
FileText(const Finding& finding, uint64_t seed)
{
    const Failure& failure = finding.failure;
    return fmt::format("# From run {} of `fever explore --seed {}`. It fails {} at {}:\n# {}\n# "
                       "`fever run` repeats it.\n\n{}",
                       finding.run,
                       seed,
                       failure.check,
                       Describe(failure.time),
                       Printable(failure.detail),
                       WriteScenario(finding.scenario));
}

} // namespace

std::string
Finding::FileName() const
{
    return fmt::format("failure-{}.toml", run);
}

Exploration
Explore(const ScenarioSpace& space, const ExploreOptions& options)
{
    Exploration sum{space.AsGiven().seed};
    const auto keep = [&](uint64_t run, const Failure& failure) {
        const Trial trial = space.Draw(run);
        const Finding& finding = sum.findings.emplace_back(
            Finding{options.shrink ? Shrink(trial, failure, space)
                                   : Counterexample{trial.scenario, failure},
                    run});
        if (options.folder)
        {
            WriteWholeFile(*options.folder / finding.FileName(), FileText(finding, sum.seed));
        }
    };
    JudgeAll(
        options.runs,
        options.jobs,
        [&space](uint64_t run) { return space.Draw(run); },
        [&](uint64_t run, const Outcome& outcome) {
            Add(sum, run, outcome);
            if (outcome.failure)
            {
                keep(run, *outcome.failure);
            }
            if (options.onProgress)
            {
                options.onProgress(run, sum.findings.size());
            }
            return sum.findings.size() < options.failures;
        });
    if (options.folder)
    {
        WriteWholeFile(*options.folder / "explore.json", ExplorationJson(sum));
    }
    return sum;
}

} // namespace ns3::fever
