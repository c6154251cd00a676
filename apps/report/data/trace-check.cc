#include "trace-check.h"

#include "stored/summary-json.h"
#include "support/text/numbers.h"
#include "trace-reader.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// As the summary counts them.
struct TraceTotals
{
    double nodes = 0;
    double qcs = 0;
    double height = 0;
    double words = 0;
    double lastWindow = -1; ///< When one last opened or closed.
};

TraceTotals
TotalsOf(const std::filesystem::path& trace)
{
    TraceTotals totals;
    std::set<NodeId> faulty;
    const auto add = [&](const TraceLine& line) {
        if (line.event == "start" && line.flag)
        {
            faulty.insert(line.node);
        }
        totals.nodes += line.event == "start" ? 1 : 0;
        totals.qcs += line.event == "qc" ? 1 : 0;
        if (line.event == "window")
        {
            totals.lastWindow = line.time.InSeconds();
        }
        else if (line.event == "commit" && !faulty.contains(line.node))
        {
            totals.height = std::max(totals.height, static_cast<double>(line.height));
        }
        else if ((line.event == "send" || line.event == "skipped_sends") &&
                 !faulty.contains(line.node))
        {
            totals.words += static_cast<double>(line.words);
        }
        return true;
    };
    ReadTrace(trace, add, {"start", "qc", "commit", "window", "send"});
    return totals;
}

} // namespace

std::string
TraceShortfall(const StoredRun& run, const std::filesystem::path& trace)
{
    const TraceTotals totals = TotalsOf(trace);
    const bool hasMessages = run.scenario && run.scenario->trace == "messages";
    for (const auto& [figure, found, what] : {std::tuple{"nodes", totals.nodes, " nodes"},
                                              std::tuple{"qcs", totals.qcs, " QCs"},
                                              std::tuple{"commits", totals.height, " commits"},
                                              std::tuple{"words", totals.words, " words"}})
    {
        // A long skip can send more words than a double counts exactly.
        constexpr double ROUNDING = 1e-12;
        const double stored = NumberOf(run.figures, figure).value_or(0);
        if (found < stored * (1 - ROUNDING) && (hasMessages || std::string(figure) != "words"))
        {
            return "it has " + NumberCell(found) + " of the summary's " + NumberCell(stored) + what;
        }
    }
    if (!run.recoveries.empty())
    {
        // The last recovery begins as a window closes. It ends with the run, or as one opens.
        const double slack = 1e-9 + 1e-14 * run.duration.InSeconds();
        const double gst = NumberOf(run.recoveries.back(), "gst").value_or(0);
        const double end = gst + NumberOf(run.recoveries.back(), "interval").value_or(0);
        const double last = end < run.duration.InSeconds() - slack ? end : gst;
        if (totals.lastWindow < last - slack)
        {
            return "it lacks the window's edge at " + Describe(FromSeconds(last));
        }
    }
    return "";
}

} // namespace ns3::fever
