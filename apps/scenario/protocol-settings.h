#pragma once

#include "ns3/fever-committee-settings.h"

#include <string>

namespace ns3::fever
{

/// A scenario's [protocol] table.
struct ProtocolSettings
{
    uint32_t nodes = 16;
    bool replicas = true; ///< False if the nodes run only the user's programs.
    std::string pacemaker = "fever";
    std::string core = "chained";
    Duration delta = Duration::Secs(1);
    Duration gamma; ///< The reader supplies the default of the pacemaker and core.
    std::string leaders = "round-robin";
    std::string crypto = "threshold";
    PacemakerValues keys; ///< Those of the pacemaker's own keys that were given.
    uint32_t k = 3; ///< The views in a turn. The reader works it out from the pacemaker and `keys`.

    uint32_t T() const
    {
        return Parameters(nodes).t;
    }

    /// Such as "fever with chained HotStuff".
    std::string PairInWords() const;
    /// The value of a key of PacemakerKeys(), or its default.
    PacemakerValue Key(const std::string& name) const;
    /// The same settings as the module takes them, with its default size of blocks.
    CommitteeSettings ForCommittee() const;
    /// The pacemaker's ℓ with t faulty nodes: the longest that synchrony may pass without a QC.
    Duration ProgressBound() const;
    /// The longest wait for a QC that the pacemaker's rescue allows; 0 if it has none.
    Duration RescueBound() const;
    /// Whether the pacemaker assumes reliable links, and is not set to retransmit.
    bool NeedsEveryMessage() const;
    /// Whether the pacemaker, as it runs, is known to ignore steps of the time of day.
    bool IgnoresTimeOfDay() const;
    /// How long correct nodes are given to fetch and commit a block that is decided.
    Duration CommitLimit() const;
};

} // namespace ns3::fever
