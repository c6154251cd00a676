#include "command.h"
#include "report/report.h"
#include "run/run-folder.h"
#include "support/files/output-folder.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/text/quoting.h"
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

ExitStatus
Report(const Arguments& arguments)
{
    const std::filesystem::path folder = arguments.operand.value_or("");
    const ReportOptions options{MomentOption(arguments, "from"),
                                MomentOption(arguments, "to"),
                                arguments.Has("replay"),
                                arguments.Has("force"),
                                RunIntoFolder};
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
    {{"from", "TIME", "show a run from this moment, as in 20s"},
     {"to", "TIME", "show it up to this moment"},
     {"replay", "", "repeat a run whose trace has no messages, however long that takes"},
     {"force", "", "replace files of the same names that fever did not write"},
     {"perfetto", "", "write DIR/perfetto.json, for the Perfetto trace viewer, instead"}},
    "fever report results/runs/my-run --from 35s --to 45s",
    Report,
});

} // namespace
} // namespace ns3::fever
