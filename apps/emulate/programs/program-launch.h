#pragma once

#include "emulate/emulation-plan.h"
#include "program-clock.h"

namespace ns3::fever
{

/// Replaces this process by the user's program, as `node` runs it. The process must be in the
/// node's network namespace. If the program cannot be started, it says why in the log, and exits
/// with 127.
[[noreturn]] void BecomeProgram(const EmulationPlan& plan,
                                const ProcessSettings& process,
                                NodeId node,
                                const ProgramClock& clock);

} // namespace ns3::fever
