#pragma once

#include "scenario/scenario.h"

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

/// When the last window closes, and the last fault, restart or clock event is over; null if a
/// window repeats.
std::optional<GlobalTime> CalmFrom(const Scenario& scenario);

/// How long correct nodes are given to fetch and commit a block that is decided.
Duration CommitLimit(const Scenario& scenario);

/// Whether some nodes have access links of their own, which may be too slow to keep up with the
/// chain.
bool HasThinLinks(const Scenario& scenario);

} // namespace ns3::fever
