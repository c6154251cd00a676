#include "fever-premises.h"

#include <algorithm>

namespace ns3::fever
{

bool
Premises::NeedsEveryMessage() const
{
    return pacemaker.Reads("retransmit") && !parameters.retransmit;
}

uint32_t
Premises::LongestFaultyRun() const
{
    return leaders->LongestRun(std::min(parameters.t, static_cast<uint32_t>(faulty.size())));
}

Duration
Premises::ProgressBound() const
{
    return pacemaker.ProgressBound(parameters, *leaders, static_cast<uint32_t>(faulty.size()));
}

Duration
Premises::StallLimit() const
{
    // Lemma 5's bound has a turn to spare. A rival's ends at one QC, and a commit can take more.
    return pacemaker.keepsFeversLemmas
               ? Int128{parameters.k} * (LongestFaultyRun() + 3) * parameters.gamma
               : ProgressBound() + core.chain * parameters.gamma;
}

} // namespace ns3::fever
