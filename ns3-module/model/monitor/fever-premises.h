#pragma once

#include "fever-event.h"
#include "fever-terms.h"

#include "ns3/fever-replica-builder.h"
#include "ns3/fever-restart.h"
#include "ns3/fever-wire.h"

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
    bool hasRestarts = false; ///< If so, `one_vote` is judged.

    /// All that the checks are told of it.
    Terms ToTerms() const;
};

/// The premises of a run of these replicas. Throws std::invalid_argument if a fault or a restart
/// makes no sense.
Premises PremisesOf(const ReplicaBuilder& replicas,
                    const std::optional<Arrivals>& arrivals,
                    const std::vector<Window>& windows,
                    const std::vector<Fault>& faults,
                    const std::vector<Restart>& restarts = {});

/// What a Sent or a Received event says of `message`. It must not outlive `pacemaker`.
inline Transfer
TransferOf(const Message& message, NodeId peer, uint64_t serial, const PacemakerEntry& pacemaker)
{
    return {peer,
            serial,
            NameOf(message.type, pacemaker),
            BelongsToPacemaker(message.type),
            message.view,
            message.words,
            FramedBytes(message),
            message.type};
}

} // namespace ns3::fever
