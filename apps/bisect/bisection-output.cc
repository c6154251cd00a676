#include "bisection.h"
#include "support/json/own-json.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

const char*
OutcomeOf(const Boundary& boundary)
{
    if (boundary.Changes() == 0)
    {
        return boundary.firstBad ? "all-bad" : "all-good";
    }
    return boundary.Changes() == 1 ? "found" : "not-monotone";
}

/// A line for each run of values with one outcome.
std::string
StretchesInWords(const Bisection& result)
{
    const auto& tried = result.boundary.tried;
    std::string text;
    for (std::size_t first = 0, last = 0; first < tried.size(); first = ++last)
    {
        while (last + 1 < tried.size() && tried[last + 1].second == tried[first].second)
        {
            ++last;
        }
        text += (tried[first].second ? "  bad   " : "  good  ") +
                result.axis.InWords(tried[first].first) +
                (last == first ? "" : " to " + result.axis.InWords(tried[last].first)) + "\n";
    }
    return text;
}

} // namespace

std::string
BisectionText(const Bisection& result)
{
    const Axis& axis = result.axis;
    const Boundary& boundary = result.boundary;
    const std::string key = Printable(axis.key);
    const std::string fails = result.failure == STALL ? "no new QC follows the last disturbance"
                                                      : result.failure + " is violated";
    std::string text =
        "Protocol: " + result.protocol + ".\n" +
        fmt::format("Tried {} of {}, with {} from {}. A value is bad if, with any seed, {}.\n{}\n",
                    CountOf(boundary.tried.size(), "value"),
                    key,
                    CountOf(result.seeds, "seed"),
                    result.firstSeed,
                    fails,
                    StretchesInWords(result));
    if (boundary.Changes() == 0)
    {
        text += "Both ends behave alike, and so does every value tried between them: " +
                std::string(boundary.firstBad ? "all are bad" : "all are good") +
                ". Widen the range.\n";
    }
    else if (boundary.Changes() > 1)
    {
        text += fmt::format("The outcome is not monotone: it changes at least {} times. Use 'fever "
                            "sweep' to see the whole range.\n",
                            boundary.Changes());
    }
    if (boundary.lastGood && boundary.firstBad)
    {
        text += fmt::format("Last good: {}\nFirst bad: {}\n",
                            axis.InWords(*boundary.lastGood),
                            axis.InWords(*boundary.firstBad));
    }
    if (boundary.firstBad)
    {
        text += "To see it fail, run the same file and settings with:\n  " +
                Printable(result.replayOptions) + "\n";
    }
    return text;
}

std::string
BisectionJson(const Bisection& result)
{
    const auto number = [&result](std::optional<double> value) {
        if (!value)
        {
            return Json();
        }
        return result.axis.resolution == 1 ? Json(static_cast<int64_t>(*value)) : Json(*value);
    };
    Json json{{"key", result.axis.key},
              {"unit", result.axis.unit},
              {"until", result.failure},
              {"outcome", OutcomeOf(result.boundary)},
              {"last_good", number(result.boundary.lastGood)},
              {"first_bad", number(result.boundary.firstBad)},
              {"seeds", result.seeds}};
    for (const auto& [value, bad] : result.boundary.tried)
    {
        json["trials"].push_back({{"value", number(value)},
                                  {"bad", bad},
                                  {"seed", bad ? Json(result.failingSeed.at(value)) : Json()}});
    }
    return json.dump(2) + "\n";
}

} // namespace ns3::fever
