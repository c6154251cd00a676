#pragma once

#include "fever-stall-witness.h"

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// Who is down, who is in which view, and what becomes of proposals: two sentences.
std::string StallCause(const StallFacts& facts, const Terms& terms);

/// What else is known of a stall at the end of a run.
struct StallCircumstances
{
    bool messageWasDropped; ///< One that the pacemaker never sends again.
    /// If outages cut the stall into pieces that are all too short to count: the longest piece.
    std::optional<Duration> longestCalm;
};

/// What to change. `summary` has its checks.
std::string StallRemedy(const StallFacts& facts,
                        const StallCircumstances& circumstances,
                        const Terms& terms,
                        const Summary& summary);

} // namespace ns3::fever
