#pragma once

#include "paper.h"
#include "scenario/scenario.h"

#include "ns3/fever-summary.h"

#include <filesystem>
#include <functional>
#include <map>
#include <optional>

namespace ns3::fever
{

/// Simulates a scenario and writes the run's files into a folder, calling `onTick` as time passes.
using RunWriter = std::function<Summary(const Scenario& scenario,
                                        const std::filesystem::path& folder,
                                        const std::function<void(GlobalTime)>& onTick)>;

struct ReportOptions
{
    /// The part of a run to show.
    std::optional<GlobalTime> from;
    std::optional<GlobalTime> to;
    /// Whether to repeat a run whose trace has no messages, however long that takes.
    bool replay = false;
    /// Whether to replace files that no report wrote.
    bool force = false;
    /// How to repeat a run whose trace has no messages.
    RunWriter repeatRun;
    /// If it is given, each figure is also written as a PDF, with its script.
    std::optional<Paper> paper{};
    /// New names for the entries of legends.
    std::map<std::string, std::string> legend{};
};

} // namespace ns3::fever
