#pragma once

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// The verdict on a whole run, as both the terminal and the report give it.
struct Conclusion
{
    /// One of NameOf(ChainState); empty for a run that was stored without an outcome.
    std::string outcome;

    // Names of checks.
    std::vector<std::string> counterexamples;
    std::vector<std::string> excused; ///< Guarantees that failed after an assumption broke.
    std::vector<std::string> broken;  ///< Assumptions.
    std::vector<std::string> open;    ///< Guarantees that were not judged.

    /// `isExcused`: whether an assumption that the check needs has broken.
    void Add(const Check& check, bool isExcused);
    /// Whether the chain is live, and every check held.
    bool IsClean() const;
    std::string InWords() const;
};

Conclusion ConclusionOf(const Summary& summary);

/// The warning that goes with latencies which leave out transactions that are still waiting.
constexpr const char* BACKLOG_WARNING = "the latencies are too low: they omit the backlog";

} // namespace ns3::fever
