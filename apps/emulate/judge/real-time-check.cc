#include "real-time-check.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

Duration
LagLimitOf(const Scenario& scenario)
{
    return std::max(Duration::Millis(2),
                    scenario.placement->MeanDelay(scenario.protocol.nodes) / 10);
}

Verdict
JudgeRealTime(const LagMeter& network, const LagMeter& replicas, uint64_t overflowed)
{
    std::string detail;
    std::optional<GlobalTime> violated;
    for (const auto& [meter, what] :
         {std::pair{&network, "packets"}, std::pair{&replicas, "replicas"}})
    {
        if (const std::optional<Percentiles> lag = meter->Figures())
        {
            detail += fmt::format("{} lagged {} at p99 and {} at worst, ",
                                  what,
                                  Describe(lag->p99),
                                  Describe(lag->max));
        }
        else if (const std::optional<Duration> pause = meter->Worst())
        {
            detail +=
                "no packet was delivered; the emulator lagged " + Describe(*pause) + " at worst, ";
        }
        if (const std::optional<GlobalTime> time = meter->FirstTooLate())
        {
            violated = std::min(violated.value_or(*time), *time);
        }
    }
    detail += fmt::format("{} {} and {}",
                          violated ? "against limits of" : "within",
                          Describe(network.Limit()),
                          Describe(LagMeter::WORST_IN_LIMITS * network.Limit()));
    if (!violated && overflowed == 0)
    {
        return Verdict::Held(detail);
    }
    if (overflowed > 0)
    {
        detail +=
            "; the emulator lost " + Counted(overflowed, "packet") + " before it could read them";
    }
    return Verdict::Violated(
        violated.value_or(GlobalTime{}),
        detail + ". This machine did not keep up, so the run's times are too long and its rates "
                 "too low. Use fewer nodes or less traffic, or stop other work");
}

void
AddRealTimeCheck(const Verdict& verdict, Summary& summary)
{
    std::vector<Check>& checks = summary.checks;
    for (Check& check : checks)
    {
        if (std::ranges::count(check.needs, "delay_bound") > 0 || check.name == "catch_up")
        {
            check.needs.emplace_back("real_time");
        }
    }
    checks.insert(std::ranges::find_if(checks, &Check::guarantee),
                  {"real_time", false, {}, verdict});
}

} // namespace ns3::fever
