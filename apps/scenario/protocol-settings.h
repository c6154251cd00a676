#pragma once

#include "ns3/fever-leaders.h"
#include "ns3/fever-parameters.h"

#include <string>

namespace ns3::fever
{

struct ProtocolSettings
{
    uint32_t nodes = 16;
    std::string pacemaker = "fever";
    std::string core = "chained";
    Duration delta = Duration::Secs(1);
    Duration gamma; ///< The reader supplies the default of the pacemaker and core.
    uint32_t k = 3; ///< The reader supplies it for a pacemaker that has its own.
    std::string leaders = "round-robin";
    bool finishTurn = true;
    Duration retryDelay; ///< The reader supplies 2Δ.
    std::string relays = "leaders";
    Duration retransmit; ///< 0 is never.
    std::string crypto = "threshold";

    uint32_t T() const
    {
        return Parameters(nodes).t;
    }

    /// Those that bounds depend on.
    Parameters ToParameters() const;
    /// A schedule of this kind, for bounds that do not depend on its seed.
    LeaderSchedule AnySchedule() const;
    /// The pacemaker's ℓ with t faulty nodes: the longest that synchrony may pass without a QC.
    Duration ProgressBound() const;
};

} // namespace ns3::fever
