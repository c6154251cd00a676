#include "run-folder.h"

#include "run-files.h"
#include "stored/summary-json.h"
#include "support/input-error.h"
#include "support/text/quoting.h"

#include <algorithm>

namespace ns3::fever
{

void
RefuseToOverwrite(const std::filesystem::path& folder)
{
    std::vector<std::filesystem::path> files;
    for (const char* name : {"summary.json",
                             "runs.csv",
                             "trace.jsonl",
                             "run.json",
                             "scenario.toml",
                             "processes.partial",
                             "nodes.partial"})
    {
        files.push_back(folder / name);
    }
    std::ranges::copy(Capture::FilesIn(folder), std::back_inserter(files));
    for (const std::filesystem::path& file : files)
    {
        if (std::filesystem::exists(file))
        {
            throw InputError(Quoted(folder.string()) + " already holds a " +
                             file.filename().string() +
                             "; name another folder with --out, or add --force to replace it");
        }
    }
}

Summary
RunIntoFolder(const Scenario& scenario,
              const std::filesystem::path& folder,
              const std::function<void(GlobalTime)>& onTick)
{
    RunFiles files(scenario, folder);
    Summary summary = Simulate(scenario, files.Watch(onTick));
    files.Publish(SummaryJson(summary));
    return summary;
}

} // namespace ns3::fever
