#pragma once

#include "scenario.h"
#include "setting.h"

namespace ns3::fever
{

// What only an emulation can do, and what has no meaning in one.

/// Refuses a scenario that asks a simulation to run programs. Call it before any section is read.
void RefuseProcessesUnlessEmulated(const Setting& root, const Scenario& scenario);

/// Checks the size of an emulation. Call it once the nodes and the duration are read.
void CheckEmulatedSize(const Setting& root, Scenario& scenario);

/// An emulation has one transport, Linux's TCP. Call it once [network] is read.
void UseRealTcp(const Setting& root, Scenario& scenario);

/// Refuses what an emulation cannot do, and warns of what it leaves out. Call it last.
void AdaptToEmulation(const Setting& root, Scenario& scenario);

} // namespace ns3::fever
