#pragma once

#include "scenario/scenario.h"
#include "stored/emulation-record.h"

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// The run in words, for one screen of a terminal that is `width` columns wide.
std::string SummaryText(const Scenario& scenario,
                        const Summary& summary,
                        std::size_t width,
                        const std::optional<EmulationRecord>& emulation = std::nullopt);

} // namespace ns3::fever
