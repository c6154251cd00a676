#pragma once

#include "fever-arrivals.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-window.h"

#include <memory>

namespace ns3::fever
{

/// When a faulty node misbehaves, and how.
struct FaultSpan
{
    NodeId node;
    std::string behaviour;
    bool down; ///< Whether it neither sends nor hears anything.
    GlobalTime start;
    GlobalTime end;
};

/// What the checks know beforehand. Everything else they learn from events.
struct Premises
{
    Parameters parameters;
    std::shared_ptr<const LeaderSchedule> leaders;
    /// The message delays that a view needs: the core's x under Fever, and else the default Γ in Δ.
    uint32_t x = 0;
    std::vector<NodeId> faulty;
    /// What it promises and assumes; the checks never run it.
    PacemakerEntry pacemaker = Pacemakers().Get("fever");

    /// Null if there are always enough transactions to fill a block.
    std::optional<Arrivals> arrivals{};

    // The rest serves only the run's outcome and its explanation.
    CoreEntry core = Cores().Get("chained");
    std::vector<FaultSpan> faults{};
    /// The windows that are planned, beyond the end of the run too.
    std::vector<Window> windows{};

    /// Whether the pacemaker assumes reliable links, and never sends a message again.
    bool NeedsEveryMessage() const;
    /// The most turns in a row that the run's faulty nodes can lead, if there are at most t.
    uint32_t LongestFaultyRun() const;
    /// ℓ, for the run's faulty nodes.
    Duration ProgressBound() const;
    /// The longest that the pacemaker and core may take to commit a block, with no window open.
    Duration StallLimit() const;
};

} // namespace ns3::fever
