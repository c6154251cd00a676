#pragma once

#include "ns3/fever-summary.h"

#include <map>
#include <optional>
#include <string>

namespace ns3::fever
{

/// What one trial showed. doc/explore.md lists the names.
struct Outcome
{
    std::optional<Failure> failure;
    /// A name with a dot, as "core.basic", counts the trials of one sort.
    std::map<std::string, uint64_t> counts;
    /// How near it came to each bound, which is 1.
    std::map<std::string, double> approaches;
    std::string chain{}; ///< What happened to the chain, in words.
};

} // namespace ns3::fever
