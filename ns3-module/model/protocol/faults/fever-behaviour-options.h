#pragma once

#include "ns3/fever-parameters.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// What a fault may be told. doc/faults.md says which behaviour reads which, and the defaults.
struct BehaviourOptions
{
    /// The nodes that are treated differently from the rest: one side of a split.
    std::optional<std::vector<NodeId>> targets;
    /// How long the behaviour holds a message back, or waits between its acts.
    std::optional<Duration> delay;
    /// Which of the behaviour's tricks to play.
    std::optional<std::vector<std::string>> what;
    /// The nodes that act together with this one. It may be among them.
    std::vector<NodeId> accomplices;
};

} // namespace ns3::fever
