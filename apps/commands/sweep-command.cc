#include "command.h"
#include "emulate/hosts/keeper-process.h"
#include "report/report.h"
#include "run/run-folder.h"
#include "stored/conclusion.h"
#include "stored/runs-table.h"
#include "support/files/output-file.h"
#include "support/files/output-folder.h"
#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/process/available-cores.h"
#include "support/process/interrupt.h"
#include "support/text/hash.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "sweep/local-runs.h"
#include "sweep/slurm.h"
#include "sweep/sweep-folder.h"
#include "sweep/sweep-grid.h"

#include <boost/program_options/parsers.hpp>
#include <fmt/format.h>

#include <iostream>

namespace ns3::fever
{
namespace
{

/// The same command must find the same folder, to finish what is missing there.
std::filesystem::path
SweepFolderFor(const Arguments& arguments, const Sweep& sweep)
{
    std::string command =
        std::filesystem::weakly_canonical(arguments.operand.value_or("")).string();
    for (const std::string& assignment : arguments.GetAll("set"))
    {
        // A longer limit is for finishing the same sweep.
        command += assignment.starts_with("sweep.time_limit=") ? "" : "\n" + assignment;
    }
    command += sweep.emulated ? "\n--emulate" : "";
    return arguments.Get("out").value_or("results/runs/" + sweep.name + "-" +
                                         HashOf(command).substr(0, 8));
}

std::optional<SlurmOptions>
SlurmOptionsOf(const Arguments& arguments)
{
    if (!arguments.Has("slurm"))
    {
        if (arguments.Has("sbatch") || arguments.Has("tasks"))
        {
            throw InputError("--sbatch and --tasks go with --slurm; add it, or remove them");
        }
        return std::nullopt;
    }
    SlurmOptions options{{},
                         arguments.GetInteger("jobs", 1, MAX_SWEEP_RUNS),
                         arguments.GetInteger("tasks", 1, MAX_SWEEP_RUNS)};
    for (const std::string& text : arguments.GetAll("sbatch"))
    {
        const std::vector<std::string> words =
            boost::program_options::split_unix(text, " \t", "'\"", "");
        options.sbatch.insert(options.sbatch.end(), words.begin(), words.end());
    }
    CheckSlurm(options);
    return options;
}

void
FollowJob(const std::filesystem::path& folder, const Sweep& sweep, const SlurmJob& job)
{
    try
    {
        AwaitJob(folder, sweep, job);
    }
    catch (const Interrupted&)
    {
        std::cerr << "Slurm job " << job.id << " is still running; '" << job.CancelCommand()
                  << "' cancels it.\n";
        throw;
    }
}

/// Nothing may move in the folder while a job from an earlier command writes there.
void
RejoinJob(const std::filesystem::path& folder, const Sweep& sweep, bool mayWait)
{
    const std::optional<SlurmJob> job = LiveJob(folder, sweep);
    if (!job)
    {
        return;
    }
    if (!mayWait || StoredText(folder / "sweep.json") != SweepJson(sweep))
    {
        throw InputError(fmt::format("Slurm job {} is still filling {}; wait for it, end it with "
                                     "'{}', or name another folder with --out",
                                     job->id,
                                     Quoted(folder.string()),
                                     job->CancelCommand()));
    }
    std::cerr << "Waiting for Slurm job " << job->id << ", which was submitted earlier.\n";
    FollowJob(folder, sweep, *job);
}

void
ListRuns(const Sweep& sweep, const RunsTable& table, const std::vector<std::size_t>& runs)
{
    constexpr std::size_t MOST_LISTED = 3;
    for (std::size_t i = 0; i < std::min(runs.size(), MOST_LISTED); ++i)
    {
        const std::string& error = table.Cell(runs[i], "error");
        std::cout << "  " << sweep.FolderOf(runs[i]) << ": " << sweep.Describe(runs[i])
                  << (error.empty() ? "" : ": ") << Printable(error) << "\n";
    }
}

ExitStatus
PrintOutcome(const Sweep& sweep, const RunsTable& table)
{
    const std::size_t finished = table.Where("status", "ok").size();
    std::cout << finished << " of " << CountOf(table.Distinct(), "run") << " finished.\n";
    for (const auto& [status, words] :
         {std::pair{"failed", " failed; the same command retries"},
          std::pair{"timeout",
                    " took longer than sweep.time_limit; raise it, and the same command retries"}})
    {
        if (const std::vector<std::size_t> runs = table.Where("status", status); !runs.empty())
        {
            std::cout << runs.size() << words << ":\n";
            ListRuns(sweep, table, runs);
        }
    }
    if (const std::string outcomes = table.OutcomesInWords(); !outcomes.empty())
    {
        std::cout << "Outcomes: " << outcomes << ".\n";
    }
    if (const std::size_t runs = table.Where("latency_understated", "1").size(); runs > 0)
    {
        std::cout << "In " << CountOf(runs, "run") << ", " << BACKLOG_WARNING << ".\n";
    }
    if (const std::size_t stalled = table.Where("recovered", "0").size(); stalled > 0)
    {
        std::cout << stalled
                  << " did not recover from a GST: no correct leader formed a QC before the next "
                     "window or the end of the run.\n";
    }
    for (const std::string& column : table.Columns())
    {
        const std::size_t violated = table.Where(column, "violated").size();
        if (column.starts_with("checks.") && violated > 0)
        {
            std::cout << violated << " violated " << column.substr(column.find('.') + 1) << ".\n";
        }
    }
    const std::vector<std::size_t> counterexamples = table.Where("counterexample", "1");
    if (!counterexamples.empty())
    {
        std::cout << "In " << CountOf(counterexamples.size(), "run")
                  << ", a guarantee failed although its assumptions held:\n";
        ListRuns(sweep, table, counterexamples);
        return EXIT_COUNTEREXAMPLE;
    }
    if (const std::vector<std::size_t> runs = table.RunsWithFailedProcesses(); !runs.empty())
    {
        std::cout << "In " << CountOf(runs.size(), "run") << ", a process failed:\n";
        ListRuns(sweep, table, runs);
    }
    if (const std::size_t chains = table.RunsWithChains(); chains > 0)
    {
        const std::size_t notLive = chains - table.Where("outcome", "live").size();
        std::cout << "No guarantee failed while its assumptions held"
                  << (notLive == 0 ? "" : ", but " + CountOf(notLive, "run") + " did not end live")
                  << ".\n";
    }
    return finished == table.Distinct() ? EXIT_RAN : EXIT_FAILED;
}

void
MakeMissingRuns(const std::filesystem::path& folder,
                const SweepPlan& plan,
                const std::optional<SlurmOptions>& slurm,
                std::size_t jobs)
{
    const Sweep& sweep = plan.sweep;
    const std::vector<std::size_t> missing = MissingRuns(folder, sweep);
    std::cerr << CountOf(sweep.points.size(), "point") << " x "
              << CountOf(sweep.seeds.size(), "seed") << " in " << folder.string() << ": "
              << CountOf(missing.size(), "run") << " to do.\n";
    try
    {
        if (!slurm)
        {
            RunLocally(folder, sweep, missing, jobs, [&plan](std::size_t point) {
                return plan.scenarios[point].Text();
            });
        }
        else if (!missing.empty())
        {
            FollowJob(folder, sweep, SubmitRuns(folder, plan, missing, *slurm));
        }
    }
    catch (const Interrupted&)
    {
        std::cerr << "Finished runs are kept; run the same command again to do the rest.\n";
        throw;
    }
}

std::size_t
JobsOf(const Arguments& arguments)
{
    const std::optional<int64_t> jobs = arguments.GetInteger("jobs", 1, MAX_SWEEP_RUNS);
    if (!arguments.Has("emulate"))
    {
        return jobs.value_or(AvailableCores());
    }
    if (jobs > 1 || arguments.Has("slurm"))
    {
        throw InputError("emulations that share a machine delay each other, so --emulate makes one "
                         "run at a time, on this machine; remove " +
                         std::string(jobs > 1 ? "--jobs" : "--slurm"));
    }
    return 1;
}

ExitStatus
RunSweep(const Arguments& arguments)
{
    DeferInterrupts();
    if (const std::optional<int64_t> task = arguments.GetInteger("task", 0, MAX_SWEEP_RUNS))
    {
        return RunTask(arguments.operand.value_or(""), *task) ? EXIT_RAN : EXIT_FAILED;
    }
    const std::size_t jobs = JobsOf(arguments);
    const std::optional<SlurmOptions> slurm = SlurmOptionsOf(arguments);
    ScenarioSource source = SourceFrom(arguments);
    source.emulated = arguments.Has("emulate");
    const SweepPlan plan = PlanSweep(source);
    const Sweep& sweep = plan.sweep;
    if (sweep.emulated)
    {
        RequireMeansToEmulate();
    }
    const OutputFolder lock(SweepFolderFor(arguments, sweep), sweep.name);
    const std::filesystem::path& folder = lock.Path();
    PrintWarnings(plan.warnings);

    RejoinJob(folder, sweep, slurm && !arguments.Has("force"));
    if (const std::size_t stale = AdoptFolder(folder, sweep, arguments.Has("force")); stale > 0)
    {
        std::cerr << "The scenario or the program has changed: moved " << CountOf(stale, "run")
                  << " to " << (folder / "superseded").string() << ".\n";
    }
    RemoveReport(folder);
    MakeMissingRuns(folder, plan, slurm, jobs);

    const RunsTable table(sweep, folder);
    WriteWholeFile(folder / "runs.csv", table.Csv());
    const ExitStatus status = PrintOutcome(sweep, table);
    std::cout << "Results: " << (folder / "runs.csv").string() << "\n";
    if (!arguments.Has("no-report"))
    {
        OfferReport(folder, {.force = arguments.Has("force"), .repeatRun = RunIntoFolder});
    }
    return status;
}

const CommandRegistration SWEEP_COMMAND({
    "sweep",
    "FILE",
    "Run every point of a scenario's [sweep]; run it again to finish what is missing.",
    {SetOption(),
     {"jobs", "N", "how many runs at once; by default one for each core"},
     {"out", "DIR", "where to write; by default this command's own folder under results/runs/"},
     {"force", "", "delete the runs already in DIR, and start again"},
     {"no-report", "", "write no report.html"},
     {"emulate", "", "make each run as fever emulate does, one at a time"},
     {"slurm", "", "submit the runs as a Slurm job array, and wait for it"},
     {"sbatch", "OPTIONS", "options to pass to sbatch, as in --sbatch='--time=30 -p short'", true},
     {"tasks", "N", "the most tasks in the array; by default Slurm's limit"},
     {"task", "N", "run task N of the Slurm job whose folder is FILE; the job itself uses this"}},
    "fever sweep experiments/theorem-1-latency.toml --set sweep.seeds=3",
    RunSweep,
});

} // namespace
} // namespace ns3::fever
