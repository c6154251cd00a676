#include "emulation-section.h"

#include "support/text/lists.h"

#include <fmt/format.h>

namespace ns3::fever
{

void
AddEmulationSection(Page& page, const StoredRun& run)
{
    const NamedValues& figures = run.figures;
    page.Heading("Emulation");
    page.Paragraph("Real processes ran on Linux's own network stack, so a repeat will not give "
                   "quite the same figures. Time 0 was " +
                   TextOf(figures, "emulation.time_zero") +
                   " on the host's clock. Lag is how much later than planned something happened.");
    Table lags{{"lag of", "median", "p99", "worst"}};
    for (const auto& [what, key] :
         {std::pair{"the delivery of packets", "emulation.network_lag."},
          std::pair{"replicas, in taking a message or a timer", "emulation.replica_lag."}})
    {
        if (const std::string prefix = key; figures.contains(prefix + "max"))
        {
            lags.push_back({what,
                            TimeIn(figures, prefix + "p50"),
                            TimeIn(figures, prefix + "p99"),
                            TimeIn(figures, prefix + "max")});
        }
    }
    if (lags.size() > 1)
    {
        page.Add(lags);
    }
    page.Facts({{"packets delivered", CountIn(figures, "emulation.packets")},
                {"dropped for a false source", CountIn(figures, "emulation.forged")},
                {"dropped as not for another node", CountIn(figures, "emulation.unroutable")},
                {"lost by the emulator", CountIn(figures, "emulation.overflowed")}});
    if (run.processes.empty())
    {
        return;
    }
    page.Heading("Processes");
    Table programs{{"process", "node", "started", "ended", "what happened", "its output"}};
    for (const NamedValues& program : run.processes)
    {
        programs.push_back({TextOf(program, "name"),
                            TextOf(program, "node"),
                            TimeIn(program, "started"),
                            TimeIn(program, "ended"),
                            TextOf(program, "detail"),
                            TextOf(program, "log")});
    }
    page.Add(programs, "summary.json");
}

void
AddProgramsLead(Page& page, const StoredRun& run)
{
    const double failed = NumberOf(run.figures, "emulation.failed_processes").value_or(0);
    const bool inTime = TextOf(run.figures, "checks.real_time.status") == "held";
    const Tone unlessFailed = inTime ? Tone::GOOD : Tone::DOUBTFUL;
    page.Lead(failed > 0 ? Tone::BAD : unlessFailed,
              fmt::format("Of {} of a process, {} failed. The emulator {} real time.",
                          CountOf(run.processes.size(), "run"),
                          failed > 0 ? CountIn(run.figures, "emulation.failed_processes") : "none",
                          inTime ? "kept up with" : "fell behind"));
}

} // namespace ns3::fever
