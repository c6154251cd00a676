#pragma once

#include "stored/sweep.h"

#include <functional>

namespace ns3::fever
{

/**
 * Makes these runs of the sweep in `folder`, each in a process of its own and `jobs` at a time.
 * One that crashes or passes the time limit is recorded as that, and the rest go on.
 *
 * `scenarioOf` gives the resolved text of a point. No process outlives this call, or this process.
 */
void RunLocally(const std::filesystem::path& folder,
                const Sweep& sweep,
                const std::vector<std::size_t>& runs,
                std::size_t jobs,
                const std::function<std::string(std::size_t point)>& scenarioOf);

} // namespace ns3::fever
