#pragma once

#include "ns3/fever-restart.h"

#include <optional>

namespace ns3::fever
{

struct RestartSettings
{
    std::optional<std::vector<NodeId>> nodes; ///< In the order in which they go down. Null is all.
    GlobalTime at;
    Duration down;
    Duration stagger;
    bool losesDisk = false;
    Duration clockError; ///< At each boot, the time of day is stepped by up to this, either way.

    /// One for each of its nodes, in a committee of n.
    std::vector<Restart> Each(uint32_t n) const;
};

} // namespace ns3::fever
