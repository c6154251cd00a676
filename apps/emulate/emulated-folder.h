#pragma once

#include "scenario/scenario.h"
#include "stored/emulation-record.h"

#include <filesystem>
#include <functional>

namespace ns3::fever
{

struct Emulation
{
    /// Without replicas, it has only the nodes, the duration and the check `real_time`.
    Summary summary;
    EmulationRecord record;
};

/**
 * Emulates a scenario that was read for that, and writes the run's files into `folder` as RunFiles
 * does. It takes as long as the scenario lasts, and no process of its own outlives it.
 */
Emulation EmulateIntoFolder(const Scenario& scenario,
                            const std::filesystem::path& folder,
                            const std::function<void(GlobalTime)>& onTick);

} // namespace ns3::fever
