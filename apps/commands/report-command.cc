#include "command.h"
#include "report/report.h"
#include "run/run-folder.h"
#include "support/files/output-folder.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/quantities.h"

namespace ns3::fever
{
namespace
{

std::optional<GlobalTime>
MomentOption(const Arguments& arguments, const std::string& name)
{
    const std::optional<std::string> text = arguments.Get(name);
    try
    {
        return text ? std::optional(GlobalTime::At(ParseDuration(*text))) : std::nullopt;
    }
    catch (const InputError& error)
    {
        throw InputError("--" + name + ": " + error.what());
    }
}

std::optional<Paper>
PaperOption(const Arguments& arguments)
{
    if (arguments.Has("perfetto") && (arguments.Has("pdf") || arguments.Has("legend")))
    {
        throw InputError("--perfetto draws no figures; give --pdf and --legend in another command");
    }
    if (arguments.Has("pdf"))
    {
        return ParsePaper(arguments.Get("size"), arguments.Get("font-size"));
    }
    if (arguments.Has("size") || arguments.Has("font-size"))
    {
        throw InputError("--size and --font-size go with --pdf; add it, or remove them");
    }
    return std::nullopt;
}

std::map<std::string, std::string>
LegendOption(const Arguments& arguments)
{
    std::map<std::string, std::string> names;
    for (const std::string& text : arguments.GetAll("legend"))
    {
        const std::size_t arrow = text.find("=>");
        if (arrow == std::string::npos)
        {
            throw InputError("--legend: " + Quoted(text) +
                             " has no =>; write it as in 'pacemaker = fever => Fever'");
        }
        names[std::string(TrimSpaces(text.substr(0, arrow)))] = TrimSpaces(text.substr(arrow + 2));
    }
    return names;
}

ExitStatus
Report(const Arguments& arguments)
{
    const std::filesystem::path folder = arguments.operand.value_or("");
    const ReportOptions options{MomentOption(arguments, "from"),
                                MomentOption(arguments, "to"),
                                arguments.Has("replay"),
                                arguments.Has("force"),
                                RunIntoFolder,
                                PaperOption(arguments),
                                LegendOption(arguments)};
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored))
    {
        throw InputError(Quoted(folder.string()) +
                         " is not a folder; name the one that fever run or fever sweep wrote");
    }
    DeferInterrupts();
    const OutputFolder lock(folder, "");
    (arguments.Has("perfetto") ? ExportToPerfetto : WriteReport)(folder, options);
    return EXIT_RAN;
}

const CommandRegistration REPORT_COMMAND({
    "report",
    "DIR",
    "Write DIR/report.html, with its figures, from a stored run or sweep.",
    {{"from", "TIME", "show a run, and its messages, from this moment, as in 20s"},
     {"to", "TIME", "show it up to this moment"},
     {"replay", "", "repeat a run whose trace has no messages, however long that takes"},
     {"pdf", "", "also write each figure as a PDF, beside the gnuplot script that draws it"},
     {"size", "SIZE", "a PDF's width, as in 8.5cm, or its width and height, as in 3.3inx2in"},
     {"font-size", "SIZE", "the size of a PDF's text; by default 8pt"},
     {"legend", "'OLD => NEW'", "rename an entry of a legend, or a part of one", true},
     {"force", "", "replace files of the same names that fever did not write"},
     {"perfetto", "", "write DIR/perfetto.json, for the Perfetto trace viewer, instead"}},
    "fever report results/runs/my-run --from 35s --to 45s",
    Report,
});

} // namespace
} // namespace ns3::fever
