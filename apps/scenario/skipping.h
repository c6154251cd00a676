#pragma once

#include "scenario.h"

namespace ns3::fever
{

/// Whether the run has blackouts that can be skipped exactly, and is allowed to skip them.
bool MaySkip(const Scenario& scenario);

/// How much of a run will be skipped, as far as its settings tell.
struct Skipping
{
    Duration skipped;
    std::string obstacle; ///< What most stands in the way of more, as a clause; or empty.
};

Skipping SkippingOf(const Scenario& scenario);

} // namespace ns3::fever
