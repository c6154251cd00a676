#pragma once

#include "fever-terms.h"

#include "ns3/fever-catalogue.h"

namespace ns3::fever
{

/// What the Monitor knows beforehand. Everything else it learns from events.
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

    /// All that the checks are told of it.
    Terms ToTerms() const;
};

} // namespace ns3::fever
