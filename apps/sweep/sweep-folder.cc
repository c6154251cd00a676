#include "sweep-folder.h"

#include "stored/run-record.h"
#include "support/files/output-file.h"
#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/text/hash.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

namespace fs = std::filesystem;

void
MoveOver(const fs::path& from, const fs::path& to)
{
    fs::create_directories(to.parent_path());
    fs::remove_all(to);
    fs::rename(from, to);
}

std::set<std::string>
RunFolders(const Sweep& sweep)
{
    std::set<std::string> folders;
    for (std::size_t run = 0; run < sweep.Runs(); ++run)
    {
        folders.insert(sweep.FolderOf(run));
    }
    return folders;
}

std::size_t
SetAside(const fs::path& folder, const Sweep& old, const Sweep& sweep)
{
    const fs::path aside = folder / "superseded" / old.program;
    const std::set<std::string> kept =
        old.program == sweep.program ? RunFolders(sweep) : std::set<std::string>();
    std::size_t moved = 0;
    for (const std::string& run : RunFolders(old))
    {
        if (!kept.contains(run) && fs::exists(folder / run))
        {
            MoveOver(folder / run, aside / run);
            ++moved;
        }
    }
    if (const fs::path table = folder / "runs.csv"; moved > 0 && fs::exists(table))
    {
        MoveOver(table, aside / ("runs-" + HashOf(StoredText(table)) + ".csv"));
    }
    return moved;
}

void
RefuseOtherResults(const fs::path& folder, bool discard)
{
    const auto refuse = [&folder](const std::string& name, const std::string& remedy) {
        if (fs::exists(folder / name))
        {
            throw InputError(
                fmt::format("{} already holds {}, and no sweep; name another folder with --out{}",
                            Quoted(folder.string()),
                            Quoted(name),
                            remedy));
        }
    };
    // Not even --force deletes these: without a sweep.json, they may be the user's own.
    for (const char* name : {"summary.json", "runs", "slurm", "superseded"})
    {
        refuse(name, "");
    }
    if (!discard)
    {
        refuse("runs.csv", ", or add --force to replace it");
        refuse("report.html", ", or add --force to replace it");
    }
}

} // namespace

std::size_t
AdoptFolder(const fs::path& folder, const Sweep& sweep, bool discard)
{
    std::size_t moved = 0;
    if (!fs::exists(folder / "sweep.json"))
    {
        RefuseOtherResults(folder, discard);
    }
    else if (discard)
    {
        fs::remove_all(folder / "runs");
        fs::remove_all(folder / "superseded");
    }
    else
    {
        moved = SetAside(folder, ReadSweep(folder), sweep);
    }
    // In this order, a kill at any point leaves runs/ with runs of sweep.json's program alone.
    fs::remove(folder / "runs.csv");
    WriteWholeFile(folder / "sweep.json", SweepJson(sweep));
    if (const fs::path aside = folder / "superseded" / sweep.program; fs::exists(aside))
    {
        for (const std::string& run : RunFolders(sweep))
        {
            if (fs::exists(aside / run) && !fs::exists(folder / run))
            {
                MoveOver(aside / run, folder / run);
            }
        }
    }
    return moved;
}

std::vector<std::size_t>
MissingRuns(const fs::path& folder, const Sweep& sweep)
{
    std::set<std::string> seen;
    std::vector<std::pair<std::string, std::size_t>> missing;
    for (std::size_t run = 0; run < sweep.Runs(); ++run)
    {
        const std::string name = sweep.FolderOf(run);
        const RunRecord record = ReadRunRecord(folder / name);
        const bool hopeless = record.status == "timeout" && sweep.timeLimit > 0 &&
                              sweep.timeLimit <= record.timeLimit;
        if (record.status != "ok" && !hopeless && seen.insert(name).second)
        {
            missing.emplace_back(HashOf(name), run);
        }
    }
    // Shuffled, so that the runs made so far give a fair estimate of the time left.
    std::sort(missing.begin(), missing.end());
    std::vector<std::size_t> runs;
    runs.reserve(missing.size());
    for (const auto& [hash, run] : missing)
    {
        runs.push_back(run);
    }
    return runs;
}

} // namespace ns3::fever
