#pragma once

#include "emulation-record.h"

#include "ns3/fever-summary.h"

#include <string>
#include <vector>

namespace ns3::fever
{

/// The `format` of summary.json, which stands for the whole run folder.
constexpr int RUN_FORMAT = 1;

/// The text of summary.json.
std::string SummaryJson(const Summary& summary,
                        const std::optional<EmulationRecord>& emulation = std::nullopt);

/// A time as a summary holds it, back to the nearest nanosecond.
Duration FromSeconds(double seconds);

/// The text of run.json: what differs between repeats of a run.
std::string RunJson(double wallSeconds);

/// The names of the checks that every run's summary has, in its order.
std::vector<std::string> CheckNames();

} // namespace ns3::fever
