#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-summary.h"

#include <map>

namespace ns3::fever
{

/// A scenario, and when it has been judged enough.
struct Trial
{
    Scenario scenario;
    /// It may stop this many turns after its last window and fault have had their effect, once all
    /// correct nodes have committed again. Null: it runs for its whole duration.
    std::optional<uint32_t> turns;
};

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

Outcome Judge(const Trial& trial);

/// When the last window closes, and the last fault or clock event is over; null if a window
/// repeats.
std::optional<GlobalTime> CalmFrom(const Scenario& scenario);

/// How long correct nodes are given to fetch and commit a block that is decided.
Duration CommitLimit(const Scenario& scenario);

} // namespace ns3::fever
