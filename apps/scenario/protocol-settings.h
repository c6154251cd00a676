#pragma once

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

    /// The pacemaker's ℓ with t faulty nodes: the longest that synchrony may pass without a QC.
    Duration ProgressBound() const;
    /// How long correct nodes are given to fetch and commit a block that is decided.
    Duration CommitLimit() const;
};

} // namespace ns3::fever
