#include "bisect/bisection.h"
#include "command.h"
#include "support/input-error.h"
#include "support/terminal.h"
#include "support/text/quoting.h"

#include <iostream>

namespace ns3::fever
{
namespace
{

constexpr const char* BISECT_EXAMPLE =
    "fever bisect experiments/outage.toml --vary window.0.duration --from 1h --to 30d";

std::string
RequiredOption(const Arguments& arguments, const std::string& name)
{
    const std::optional<std::string> value = arguments.Get(name);
    if (!value)
    {
        throw InputError("--" + name + " is missing; for example: " + BISECT_EXAMPLE);
    }
    return *value;
}

double
ToleranceFrom(const std::string& text)
{
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    const std::string_view unit = end;
    const double share = unit == "%" ? number / 100 : number;
    if ((!unit.empty() && unit != "%") || !(share >= 1e-12 && share < 1))
    {
        throw InputError("--tolerance: expected a share such as 0.01 or 1%, but found " +
                         Quoted(text));
    }
    return share;
}

Bisection
BisectWithProgress(const BisectRequest& request)
{
    ProgressBar progress;
    return Bisect(request, [&progress](int tried, const std::string& value) {
        if (progress.IsDue())
        {
            progress.Show(static_cast<double>(tried) / std::max(USUAL_TRIALS, tried + 1),
                          "trying " + value);
        }
    });
}

ExitStatus
RunBisect(const Arguments& arguments)
{
    BisectRequest request{SourceFrom(arguments),
                          RequiredOption(arguments, "vary"),
                          RequiredOption(arguments, "from"),
                          RequiredOption(arguments, "to")};
    request.failure = arguments.Get("until").value_or(request.failure);
    request.seeds =
        static_cast<uint32_t>(arguments.GetInteger("seeds", 1, 10'000).value_or(request.seeds));
    if (const std::optional<std::string> tolerance = arguments.Get("tolerance"))
    {
        request.tolerance = ToleranceFrom(*tolerance);
    }

    const Bisection result = BisectWithProgress(request);
    PrintWarnings(result.warnings);
    if (arguments.Has("json") && result.boundary.Changes() != 1)
    {
        PrintWarnings({result.boundary.Changes() == 0 ? "both ends behave alike"
                                                      : "the outcome is not monotone"});
    }
    std::cout << (arguments.Has("json") ? BisectionJson(result) : BisectionText(result));
    return EXIT_RAN;
}

const CommandRegistration BISECT_COMMAND({
    "bisect",
    "FILE",
    "Find the value of a key at which recovery stops, or a check first fails.",
    {{"vary", "KEY", "the numeric key to search"},
     {"from", "A", "one end of the range"},
     {"to", "B", "the other end"},
     {"until",
      "stall|CHECK",
      "what counts as failing; by default stall: no QC after the last window"},
     {"seeds", "N", "seeds to try at each value; by default 3"},
     {"seed", "N", "the first seed; by default the scenario's"},
     {"tolerance",
      "SHARE",
      "stop when the last good value and the first bad one are this close; by default 0.1%"},
     SetOption(),
     {"json", "", "print the answer as JSON"}},
    BISECT_EXAMPLE,
    RunBisect,
});

} // namespace
} // namespace ns3::fever
