#pragma once

#include "fever-flow-path.h"

namespace ns3::fever
{

/// Many rounds of one long message, worked out in advance.
struct Haul
{
    uint64_t bytes = 0;
    double seconds = 0; ///< Until the window has room again, if the flow has the links to itself.
    double onLinks = 0; ///< Of those, how many are due to the slower link.
    double rounds = 0;
};

/**
 * Takes `window` through round after round from `now`, losses included, until `goal` bytes are
 * sent or the next round would send all that is `left`. Past a few hundred rounds, it goes on at
 * the mean rate of the later ones.
 */
Haul PlanHaul(FlowWindow& window, const FlowPath& path, double now, uint64_t left, uint64_t goal);

} // namespace ns3::fever
