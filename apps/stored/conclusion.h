#pragma once

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// The last word on a run, which the terminal and the report share.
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

/// What stands beside latencies that look better for leaving out the backlog.
constexpr const char* BACKLOG_WARNING = "the latencies look better without the backlog";

} // namespace ns3::fever
