#pragma once

#include "stored-run.h"

namespace ns3::fever
{

/// How the trace falls short of the run's summary, as when it was cut; empty if they agree.
std::string TraceShortfall(const StoredRun& run, const std::filesystem::path& trace);

} // namespace ns3::fever
