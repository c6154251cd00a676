#include "fever-premises.h"

namespace ns3::fever
{

Terms
Premises::ToTerms() const
{
    Terms terms{parameters, leaders, faulty};
    terms.keepsFeversLemmas = pacemaker.keepsFeversLemmas;
    terms.needsEveryMessage = pacemaker.Reads("retransmit") && !parameters.retransmit;
    terms.progressBound =
        pacemaker.ProgressBound(parameters, *leaders, static_cast<uint32_t>(faulty.size()));
    terms.worstProgressBound = pacemaker.ProgressBound(parameters, *leaders, parameters.t);
    terms.coreDelays = core.x;
    terms.chain = core.chain;
    terms.commitInDeltas = core.commitInDeltas;
    terms.arrivals = arrivals;
    terms.faults = faults;
    terms.windows = windows;
    return terms;
}

} // namespace ns3::fever
