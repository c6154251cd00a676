#pragma once

namespace ns3::fever
{

/// Measures how true an emulation is, and how much it can carry, and prints each figure beside its
/// target. Returns the exit status.
int MeasureEmulation();

} // namespace ns3::fever
