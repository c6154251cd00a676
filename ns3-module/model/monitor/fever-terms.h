#pragma once

#include "ns3/fever-arrivals.h"
#include "ns3/fever-leaders.h"
#include "ns3/fever-rescue-claim.h"
#include "ns3/fever-window.h"

#include <memory>

namespace ns3::fever
{

/// When a node is down or misbehaves, and how.
struct FaultSpan
{
    NodeId node;
    std::string behaviour;
    bool down; ///< Whether it neither sends nor hears anything.
    GlobalTime start;
    GlobalTime end;
};

/// The terms on which a run is judged. What the protocols claim is here as numbers, without their
/// code.
struct Terms
{
    Parameters parameters;
    std::shared_ptr<const LeaderSchedule> leaders;
    std::vector<NodeId> faulty;

    // What the pacemaker claims.
    bool keepsFeversLemmas = true;
    bool needsEveryMessage = false; ///< It assumes reliable links, and never sends a message again.
    Duration progressBound;         ///< ℓ, for the run's faulty nodes.
    Duration worstProgressBound;    ///< ℓ, for t faulty nodes.

    // What the core claims. CoreEntry explains each.
    uint32_t coreDelays = 0;
    uint32_t chain = 0;
    uint32_t commitInDeltas = 0;

    /// Null if there are always enough transactions to fill a block.
    std::optional<Arrivals> arrivals;
    std::vector<FaultSpan> faults;
    /// The windows that are planned, beyond the end of the run too.
    std::vector<Window> windows;
    std::optional<RescueClaim> rescue{};

    /// The most turns in a row that the run's faulty nodes can lead, if there are at most t.
    uint32_t LongestFaultyRun() const;
    /// The longest wait for a correct leader's QC that the rescue allows; 0 if there is no rescue.
    Duration RescueBound() const;
    /// The longest that the pacemaker and core may take to commit a block, with no window open.
    Duration StallLimit() const;
};

} // namespace ns3::fever
