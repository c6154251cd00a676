#pragma once

#include "emulate/emulation-plan.h"
#include "emulate/network/arrival-board.h"
#include "emulate/run-clock.h"

#include "ns3/fever-replica-builder.h"
#include "ns3/node-container.h"

namespace ns3::fever
{

/// What every replica's process inherits.
struct ReplicaKit
{
    const EmulationPlan& plan;
    const ArrivalBoard& board;
    /// They hold the clocks. Their simulator must not have run.
    const NodeContainer& nodes;
    ReplicaBuilder& builder;
    RunClock clock;
};

/// A builder that deals the keys and leaders which a simulation of the scenario has. The simulator
/// must have been seeded.
ReplicaBuilder BuilderFor(const Scenario& scenario);

/// Is one replica for one life, in this process, which must be in the node's network namespace.
/// It takes no input from the end of that life on. It returns if that is the end of the run, and
/// otherwise waits to be killed.
void RunReplica(const ReplicaKit& kit, const Life& life);

} // namespace ns3::fever
