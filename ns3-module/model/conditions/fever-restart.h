#pragma once

#include "ns3/fever-parameters.h"

#include <vector>

namespace ns3::fever
{

/// A replica is down in [at, at + down), and then starts again from its disk.
struct Restart
{
    NodeId node = 0;
    GlobalTime at;
    Duration down;
    /// Whether it comes back with an empty disk. It may then vote twice, so it counts as faulty.
    bool losesDisk = false;

    GlobalTime Back() const
    {
        return at + down;
    }
};

/// Throws std::invalid_argument unless each names one of n replicas, and is
/// over before that replica's next.
void RequireValidRestarts(std::vector<Restart> restarts, uint32_t n);

} // namespace ns3::fever
