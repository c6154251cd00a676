#pragma once

#include "simulation.h"

#include <filesystem>

namespace ns3::fever
{

/// Throws InputError if `folder` holds a file that a run would replace.
void RefuseToOverwrite(const std::filesystem::path& folder);

/// Simulates, and writes the run's files into `folder` as RunFiles does.
Summary RunIntoFolder(const Scenario& scenario,
                      const std::filesystem::path& folder,
                      const std::function<void(GlobalTime)>& onTick);

} // namespace ns3::fever
