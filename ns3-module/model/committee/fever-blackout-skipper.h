#pragma once

#include "fever-replica-application.h"

#include "ns3/fever-event.h"
#include "ns3/fever-window-gate.h"

namespace ns3::fever
{

/**
 * Passes over the middle of a blackout that drops every message, exactly.
 *
 * Once nothing is under way, a replica of Fever only enters the next turn, each time its clock has
 * counted a period, and sends that turn's leader one message of a fixed size in vain. Its view is a
 * function of its clock, so after a skip it finds its own place; what is left to do is to count the
 * messages. A replica that has halted stays in its view, and sends one broadcast in each period.
 * The first and last few turns, on which the rest of the run depends, are simulated.
 */
class BlackoutSkipper
{
  public:
    /// At most about this many periods of a blackout, and 4Δ more, are simulated rather than
    /// skipped.
    static constexpr int EDGE_PERIODS = 20;

    BlackoutSkipper(const Parameters& parameters,
                    Duration period,
                    std::optional<MessageType> idleBroadcast,
                    const LeaderSchedule& leaders,
                    const WindowGate& gate,
                    const std::vector<Ptr<ReplicaApplication>>& replicas,
                    std::function<void(const Event&)> emit);

    void OnWindowChanged();
    /// A replica goes down or comes back.
    void OnRestart();
    void OnDropped(const Envelope& envelope);
    void OnReceived(const Envelope& envelope);

  private:
    /// A replica's last message.
    struct Sample
    {
        GlobalTime time;
        uint64_t words = 0;
        uint64_t bytes = 0;
    };

    void Poll();
    /// Until when nothing but timeouts can happen. If that is not yet certain, a time that has
    /// passed.
    GlobalTime QuietUntil() const;
    /// A time before which the node surely enters no view that it already holds messages for.
    GlobalTime BeforeEarlyMessages(NodeId node) const;
    void SkipTo(GlobalTime time);
    /// Wakes a replica after a skip. Returns the messages that it would have sent before now.
    uint64_t Resume(NodeId node);
    /// Of the turns from `first` up to but not including `end`, those that `node` does not lead.
    uint64_t TurnsOfOthers(NodeId node, int64_t first, int64_t end) const;

    Parameters m_p;
    Duration m_period;
    std::optional<MessageType> m_idleBroadcast; ///< See Pacemaker::IdleBroadcast().
    const LeaderSchedule& m_leaders;
    const WindowGate& m_gate;
    const std::vector<Ptr<ReplicaApplication>>& m_replicas;
    std::function<void(const Event&)> m_emit;
    std::vector<Sample> m_samples;
    /// By receiver and sender: the highest view of a message that came before the receiver was in
    /// it.
    std::vector<std::map<NodeId, View>> m_early;
    bool m_polling = false;
};

} // namespace ns3::fever
