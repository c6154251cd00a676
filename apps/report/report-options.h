#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-summary.h"

#include <filesystem>
#include <functional>
#include <optional>

namespace ns3::fever
{

/// Simulates a scenario and writes the run's files into a folder, calling `onTick` as time passes.
using RunWriter = std::function<Summary(const Scenario& scenario,
                                        const std::filesystem::path& folder,
                                        const std::function<void(GlobalTime)>& onTick)>;

/// All but `force` apply to a run, and not to a sweep.
struct ReportOptions
{
    /// The part of the run to show.
    std::optional<GlobalTime> from;
    std::optional<GlobalTime> to;
    /// Whether to repeat a run whose trace has no messages, however long that takes.
    bool replay = false;
    /// Whether to replace files that no report wrote.
    bool force = false;
    /// How to repeat a run whose trace has no messages.
    RunWriter repeatRun;
};

} // namespace ns3::fever
