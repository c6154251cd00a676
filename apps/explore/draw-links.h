#pragma once

#include "dice.h"
#include "scenario/scenario.h"

namespace ns3::fever
{

/**
 * Gives a scenario on the `message` transport large blocks and limited bandwidth. Some correct
 * nodes get thin links, which carry the chain with room to spare but take more than Δ over a reply
 * full of blocks. If `mayAddWindow`, those nodes also miss part of the chain.
 */
void DrawThinLinks(Dice& dice, Scenario& scenario, bool mayAddWindow);

/// The time that a node on such a link is given to fetch what it missed before `calm`; or else 0.
Duration FetchTimeOf(const Scenario& scenario, GlobalTime calm);

} // namespace ns3::fever
