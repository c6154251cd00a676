#include "report.h"

#include "perfetto.h"
#include "report/data/run-trace.h"
#include "report/pages/run-page.h"
#include "report/pages/sweep-page.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "written-files.h"

#include <iostream>

namespace ns3::fever
{

void
WriteReport(const std::filesystem::path& folder, const ReportOptions& options)
{
    const bool isSweep = std::filesystem::exists(folder / "sweep.json") &&
                         !std::filesystem::exists(folder / "summary.json");
    if (isSweep && (options.from || options.to || options.replay))
    {
        throw InputError("--from, --to and --replay apply to one run; name a folder under " +
                         Quoted((folder / "runs").string()));
    }
    std::vector<std::string> warnings;
    Page page = isSweep ? SweepPage(folder, warnings) : RunPage(ReadStoredRun(folder), options);
    page.Rename(options.legend);
    page.Save(folder, options.force, options.paper);
    if (const auto names =
            options.paper ? page.Outgrowing(*options.paper) : std::vector<std::string>();
        !names.empty())
    {
        warnings.push_back("to fit its legend, a PDF is larger than asked: " + QuotedList(names) +
                           "; shorten the legend, or give a smaller --font-size");
    }
    for (const std::string& warning : warnings)
    {
        std::cerr << "warning: " << warning << "\n";
    }
    std::cout << "Report:  " << (folder / PAGE_FILE).string() << "\n";
    if (options.paper)
    {
        std::cout << "PDFs:    " << (folder / "figures").string()
                  << "/NAME.pdf, each beside its script, NAME.gp\n";
    }
}

void
OfferReport(const std::filesystem::path& folder, const ReportOptions& options)
{
    std::cout.flush();
    try
    {
        WriteReport(folder, options);
    }
    catch (const InputError& error)
    {
        std::cerr << "warning: no report was written: " << error.what() << "\n";
    }
    catch (const std::exception& error)
    {
        std::cerr << "warning: no report was written: " << error.what()
                  << "; 'fever report' on the folder tries again\n";
    }
}

void
RemoveReport(const std::filesystem::path& folder)
{
    WrittenFiles(folder).Remove([](const std::string& /*name*/) { return false; });
}

void
ExportToPerfetto(const std::filesystem::path& folder, const ReportOptions& options)
{
    const StoredRun run = ReadStoredRun(folder);
    if (!run.HasChain())
    {
        throw InputError(Quoted(folder.string()) +
                         " holds an emulation without replicas, which has no views or messages to "
                         "show; read the logs in its processes/");
    }
    const auto [from, to] = SpanOf(run, options);
    WrittenFiles written(folder);
    if (!options.force)
    {
        written.RefuseToReplace({PERFETTO_FILE});
    }
    const RunTrace trace(run, options);
    if (!trace.Exists())
    {
        throw InputError(trace.Note());
    }
    if (!trace.HasMessages())
    {
        std::cerr << "warning: there are no arrows. " << trace.Note() << "\n";
    }
    WritePerfetto(trace.Path(), from, to, folder / PERFETTO_FILE);
    written.Add(PERFETTO_FILE);
    std::cout << "Perfetto: " << (folder / PERFETTO_FILE).string() << "\n";
}

} // namespace ns3::fever
