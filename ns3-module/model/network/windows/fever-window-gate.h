#pragma once

#include "fever-window-filter.h"

#include "ns3/fever-random.h"
#include "ns3/fever-timeline.h"
#include "ns3/fever-window-times.h"

#include <map>

namespace ns3::fever
{

class RoutedBackbone;

/// Opens and closes the windows. Every message passes the gate before the transport, so that an
/// open window can hold, delay or drop it.
class WindowGate
{
  public:
    using OnChange = std::function<void(const Window& window, bool open)>;

    /// The most messages that windows may hold at once, which take some gigabytes. Holding one more
    /// throws std::runtime_error.
    static constexpr uint64_t MOST_HELD = 20'000'000;

    /// Throws std::invalid_argument if a window makes no sense.
    WindowGate(const std::vector<Window>& windows,
               const Parameters& parameters,
               const TypeNamer& nameOf,
               Ptr<UniformRandomVariable> draws,
               OnChange onChange,
               uint64_t mostHeld = MOST_HELD);

    void Open(const NodeContainer& nodes, Ptr<Transport> transport, Transport::Receiver receiver);

    /// Makes every change that is due, so that none depends on the order of simultaneous events.
    void CatchUp(GlobalTime now)
    {
        while (now >= m_nextChange)
        {
            Change();
        }
    }

    /// Whether an open window loses this message.
    bool Drops(const Envelope& envelope) const
    {
        return !m_open.empty() && AnyOpenDrops(envelope);
    }

    /// Whether an open window drops every message here at the gate, rather than as packets on the
    /// wire.
    bool DropsEverything() const;

    void Send(const Envelope& envelope)
    {
        m_open.empty() ? m_transport->Send(envelope) : SendThroughWindows(envelope);
    }

    /**
     * For a transport whose receiver has a gate of its own, in another process. If the message is
     * kept for the worst moment, this gives that moment, and the transport must see to it.
     */
    std::optional<GlobalTime> TakeArrival(const Envelope& envelope);

  private:
    struct State
    {
        Window window;
        WindowFilter filter;
        WindowTimes times;
        bool open = false;
        std::vector<Envelope> held;

        GlobalTime NextChange() const
        {
            return open ? times.Closes() : times.Opens();
        }

        /// Whether nothing passes until it closes.
        bool Cuts() const
        {
            return !window.OnlyDisturbs() &&
                   (window.kind != WindowKind::ASYNCHRONY || window.drop || window.worstRelease);
        }
    };

    void FindBackbone(const NodeContainer& nodes);
    /// Whether a window acts on this link. Its choice of message types and views is ignored.
    bool Covers(const State& state, NodeId from, NodeId to) const;
    bool Covers(const State& state, const Envelope& envelope) const;
    bool AnyOpenDrops(const Envelope& envelope) const;
    void SendThroughWindows(const Envelope& envelope);
    void Change();
    void ScheduleChange();
    /// Whether an open window loses all that is sent on this link.
    bool DropsLink(NodeId from, NodeId to) const;
    void CountHeld();
    Duration DrawUpTo(Duration most);
    void PassAt(GlobalTime time, const Envelope& envelope);
    /// Transmits, or holds until the link is whole again.
    void Pass(const Envelope& envelope);
    void PostponeArrival(const Envelope& envelope, const State& state);
    void Arrive(const Envelope& envelope);

    std::vector<State> m_states;
    std::vector<State*> m_open;
    GlobalTime m_nextChange = GlobalTime::Never();
    Duration m_delta;
    Ptr<UniformRandomVariable> m_draws;
    OnChange m_onChange;
    uint64_t m_mostHeld;
    uint64_t m_held = 0;

    Ptr<Transport> m_transport;
    Transport::Receiver m_receiver;
    RoutedBackbone* m_backbone = nullptr; ///< Null unless a window acts on its links.
    std::vector<uint32_t> m_ports;        ///< Of each replica, on the backbone's channel.
    bool m_wireDrops = false;
    /// When each message that is released at the worst moment may arrive, by its sender and serial.
    std::map<std::pair<NodeId, uint64_t>, GlobalTime> m_arrivals;
};

} // namespace ns3::fever
