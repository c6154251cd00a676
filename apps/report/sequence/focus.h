#pragma once

#include "exchange.h"
#include "report/figures/figure.h"

namespace ns3::fever
{

/// A stretch of a run that is worth following message by message.
struct Focus
{
    std::string heading;
    std::string reason; ///< A sentence on why this stretch was chosen.
    GlobalTime from;
    GlobalTime key; ///< The moment that must be in the diagram, even if that begins later for it.
    GlobalTime to;
    Table history{}; ///< Of a stall: what happened around its start.
};

/// The end of a stall, or else the slowest recovery; null if the run has neither.
std::optional<Focus> FocusOf(const StoredRun& run,
                             const std::filesystem::path& trace,
                             const Outages& outages);

Exchange ReadExchange(const StoredRun& run, const RunTrace& trace, const Focus& focus);

} // namespace ns3::fever
