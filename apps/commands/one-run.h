#pragma once

#include "command.h"
#include "run/simulation.h"

#include <filesystem>

namespace ns3::fever
{

// What `run` and `emulate` share.

/// A finished run: its summary, and the same in words.
struct FinishedRun
{
    Summary summary;
    std::string text;
};

/// Writes a run into a folder, and calls `onTick` as time passes.
using RunMaker = std::function<FinishedRun(const std::filesystem::path& folder,
                                           const std::function<void(GlobalTime)>& onTick)>;

std::vector<Option> OneRunOptions();

/// Takes the folder that the options name, has `make` fill it, prints the summary and writes the
/// report.
ExitStatus MakeOneRun(const Arguments& arguments, const Scenario& scenario, const RunMaker& make);

} // namespace ns3::fever
