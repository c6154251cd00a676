#pragma once

#include "support/process/child-process.h"

#include "ns3/fever-summary.h"

#include <chrono>
#include <string>
#include <vector>

namespace ns3::fever
{

// The folders that an emulated run has beside its files.
constexpr const char* PROCESS_LOGS = "processes";
constexpr const char* NODE_FOLDERS = "nodes";

/// One run of a [[process]] on one node. A restart of the node begins another.
struct ProgramRun
{
    enum class Ending
    {
        ITSELF,
        RESTART,
        END_OF_RUN,
    };

    std::string name;
    NodeId node = 0;
    GlobalTime started;
    GlobalTime ended;
    Ending endedBy = Ending::ITSELF;
    ProcessEnd end;

    /// Whether it ended by itself, and not with status 0.
    bool Failed() const;
    /// "exited with status 1", "ran to the end".
    std::string InWords() const;
};

/// The name of a process's log, under PROCESS_LOGS.
std::string LogNameOf(const std::string& process, NodeId node);

/// What only an emulation measures. doc/emulation.md defines each figure.
struct EmulationRecord
{
    bool hasReplicas = true;
    std::chrono::system_clock::time_point timeZero;
    Duration lagLimit;
    std::optional<Percentiles> networkLag;
    std::optional<Percentiles> replicaLag;

    uint64_t packets = 0;    ///< Delivered to nodes, from time 0.
    uint64_t forged = 0;     ///< Dropped for a source address that is not the node's.
    uint64_t unroutable = 0; ///< Dropped for not being IPv4 to another node.
    uint64_t overflowed = 0; ///< Lost before the emulator could read them.

    std::vector<ProgramRun> programs;
};

} // namespace ns3::fever
