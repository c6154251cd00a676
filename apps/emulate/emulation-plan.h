#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-fault.h"

#include <filesystem>

namespace ns3::fever
{

/// Where every replica listens, as in a simulation.
constexpr uint16_t REPLICA_PORT = 7350;

/// One stretch in which a node is up: from the start or a boot, to a restart or the end of the run.
struct Life
{
    NodeId node = 0;
    uint32_t number = 0; ///< Counts the node's lives, from 0.
    GlobalTime from;
    GlobalTime until;
    bool emptyDisk = false; ///< Whether a restart before it lost the disk.
};

/// What all processes of an emulation know before it starts.
struct EmulationPlan
{
    const Scenario& scenario;
    std::vector<Fault> faults;
    std::filesystem::path logs;  ///< The folder of the programs' output.
    std::filesystem::path disks; ///< The folder of the nodes' folders and the replicas' databases.

    GlobalTime End() const;
    /// Node by node, in order of time.
    std::vector<Life> Lives() const;
    std::filesystem::path FolderOf(NodeId node) const;
    std::filesystem::path DatabaseOf(NodeId node) const;

    /// How long before time 0 the replicas start, so that their connections are open by then.
    Duration Lead() const;
    /// When a replica that is up at time 0 opens its connections. They take turns.
    GlobalTime FirstConnect(NodeId node) const;
};

} // namespace ns3::fever
