#include "fever-terms.h"

#include <algorithm>

namespace ns3::fever
{

uint32_t
Terms::LongestFaultyRun() const
{
    return leaders->LongestRun(std::min(parameters.t, static_cast<uint32_t>(faulty.size())));
}

Duration
Terms::RescueBound() const
{
    return rescue ? rescue->boundInElls * worstProgressBound : Duration{};
}

Duration
Terms::StallLimit() const
{
    if (rescue)
    {
        return RescueBound();
    }
    // Lemma 5's bound has a turn to spare for the commit. A rival's bound is for one QC, so each QC
    // that a commit takes adds Γ.
    return keepsFeversLemmas ? Int128{parameters.k} * (LongestFaultyRun() + 3) * parameters.gamma
                             : progressBound + chain * parameters.gamma;
}

} // namespace ns3::fever
