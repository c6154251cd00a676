#pragma once

#include "ns3/fever-node-clock.h"

#include <filesystem>

namespace ns3::fever
{

/// How a node's time of day stands to the host's, as libfaketime can give it to a program.
struct ProgramClock
{
    Duration ahead;   ///< When the program starts.
    double drift = 0; ///< From then on.

    bool IsTrue() const;
    /// The value of the variable FAKETIME.
    std::string ForFaketime() const;
};

/// For a program that starts at `time`. It moves the node's clock on to then.
ProgramClock ProgramClockAt(NodeClock& clock, GlobalTime time);

/// Null if the library is not installed.
std::optional<std::filesystem::path> FindFaketime();

} // namespace ns3::fever
