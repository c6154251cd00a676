#pragma once

#include "ns3/channel.h"
#include "ns3/fever-delay-changes.h"
#include "ns3/fever-timeline.h"
#include "ns3/ipv4-address.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <unordered_map>
#include <vector>

namespace ns3::fever
{

class WanNetDevice;

/// The chance of loss, from the row's site to the column's.
using LossTable = std::vector<std::vector<double>>;

/**
 * A wide-area network as a table of delays between sites, with an access link at each port.
 *
 * What is sent queues for its sender's uplink, crosses in the pair's delay plus jitter, and queues
 * for its receiver's downlink. The two links overlap in time, as they do for a train of packets,
 * so a lone message takes its delay plus one serialisation at the slower link.
 */
class WanChannel : public Channel
{
  public:
    using Port = uint32_t;

    /// Is told when each packet sets out, and when it is delivered.
    class PacketObserver
    {
      public:
        virtual ~PacketObserver() = default;

        /// A packet joins the uplink's queue now, and its last bit `leaves` then.
        virtual void OnUplink(Port from, Port to, GlobalTime leaves) = 0;
        /// A packet is delivered now. It reached the downlink, all of it, at `atDownlink`.
        virtual void OnLanded(Port from, Port to, Duration crossing, GlobalTime atDownlink) = 0;
    };

    static TypeId GetTypeId();
    WanChannel();
    ~WanChannel() override;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t port) const override;

    /// Throws std::invalid_argument unless the table is square and every delay is above zero.
    void SetDelays(DelayTable delays);
    /// For each pair of sites, by how much the 90th percentile of delay exceeds the median. This
    /// jitter adds to the Jitter attribute's. An empty table gives none.
    void SetPairJitter(DelayTable excess);
    /// For each pair of sites, a chance of loss that adds to the Loss attribute's. An empty table
    /// gives none.
    void SetPairLoss(LossTable loss);
    /// Has delays change as the run goes, for what then leaves an uplink. The changes' nodes are
    /// ports. A backbone that carries packets takes only added delays, and no table.
    void SetDelayChanges(std::vector<DelayChange> changes);
    /// Changes the delay and the loss from one site to another.
    void SetRoute(uint32_t fromSite, uint32_t toSite, Duration delay, double loss);
    std::size_t GetNSites() const;
    uint32_t SiteOf(Port port) const;
    std::optional<Port> FindPort(Ipv4Address address);
    /// In bits a second; infinite if unlimited.
    double UplinkRate(Port port) const;
    double DownlinkRate(Port port) const;

    /// Whether any packet can be lost by chance.
    bool HasLoss() const
    {
        return m_loss > 0 || !m_pairLoss.empty();
    }

    bool HasJitter() const
    {
        return m_jitter.IsStrictlyPositive() || !m_pairJitter.empty();
    }

    /// Whether packets between these ports cross a backbone's routers.
    bool IsRouted(Port from, Port to) const;

    /// From now on, a packet between sites of different routers is handed to `enter` as it leaves
    /// its uplink, and the table's delay does not apply to it.
    void SetBackbone(std::vector<uint32_t> routerOfSite,
                     std::function<void(uint32_t router, Ptr<Packet> packet)> enter);
    /// The ids of the routers' ns-3 nodes, so that `enter` runs as an event of the right node.
    void SetRouterNodes(std::vector<uint32_t> nodeOfRouter);
    /// Takes a packet that has crossed the backbone, and puts it on its receiver's downlink.
    void ReceiveFromBackbone(Ptr<Packet> packet, uint16_t protocol);

    /// The device must be on its node already. A rate of 0 is unlimited.
    Port Attach(Ptr<WanNetDevice> device, uint32_t site, uint64_t upBps, uint64_t downBps);
    /// Packets are lost while `cut` says so.
    void SetCut(std::function<bool(Port from, Port to)> cut);
    /// Sets the one observer, or removes it if null. The observer must outlive its use.
    void SetPacketObserver(PacketObserver* observer);
    int64_t AssignStreams(int64_t stream);

    /// Sends an IPv4 packet to the port that has its destination address. Pairs keep their order.
    void SendPacket(Port from, Ptr<Packet> packet, uint16_t protocol);

    /// Treats `bytes` as SendPacket() would a packet of that size, but calls `arrive` in place of
    /// the receiver's device. The ports must not be routed.
    template <typename Arrive>
    void SendAsPacket(Port from, Port to, uint32_t bytes, Arrive arrive)
    {
        m_packetTrace();
        if (const std::optional<Flight> flight = DepartPacket(from, to, bytes))
        {
            LandPacket(from,
                       to,
                       *flight,
                       flight->LastBit() - m_ports[from].upFree,
                       std::move(arrive));
        }
    }

    /// Carries `bytes` as one unit, and calls `arrive` when the last has arrived, unless lost.
    template <typename Arrive>
    void Carry(Port from, Port to, uint64_t bytes, Arrive arrive)
    {
        CarryTimed(from, to, bytes, [&arrive](Duration, Duration) { return std::move(arrive); });
    }

    /// Like Carry(). `makeArrive` is given the time spent on the uplink and the time of the
    /// crossing, and returns what to call on arrival.
    template <typename MakeArrive>
    void CarryTimed(Port from, Port to, uint64_t bytes, MakeArrive makeArrive)
    {
        const std::optional<Flight> flight =
            IsImpaired() ? DepartImpaired(from, to, bytes) : Depart(from, to, bytes);
        if (flight)
        {
            const GlobalTime leaves = m_ports[from].upFree;
            Land(to, *flight, makeArrive(leaves - Timeline::Now(), flight->LastBit() - leaves));
        }
    }

    // The steps of a crossing, for a transport that sends trains of packets as one unit each.

    struct Flight
    {
        GlobalTime firstBit; ///< When the first bit reaches the downlink.
        uint64_t bytes;
        uint64_t upBps;
        Duration upTime; ///< From the first bit to the last.

        GlobalTime LastBit() const
        {
            return firstBit + upTime;
        }
    };

    /// What chance does to a train.
    struct Losses
    {
        uint32_t count = 0;
        uint32_t before = 0; ///< The packets ahead of the first that is lost; all, if none is.
        bool last = false;
    };

    /// Takes a place on the uplink. The flight has the table's delay, without changes or jitter.
    Flight Depart(Port from, Port to, uint64_t bytes)
    {
        Access& sender = m_ports[from];
        const Access& receiver = m_ports[to];
        const GlobalTime start = std::max(sender.upFree, Timeline::Now());
        const Duration upTime = Serialisation(bytes, sender.upBps);
        sender.upFree = start + upTime;
        return {start + m_delays[sender.site][receiver.site], bytes, sender.upBps, upTime};
    }

    /// Between the ports' sites, with the changes that are in force at `time`. Before the run,
    /// those of time 0 are.
    Duration ChangedDelay(Port from, Port to, GlobalTime time) const;
    /// The delay, with changes and jitter, of the unluckiest of `packets` that leave at `time`.
    Duration DrawCrossing(Port from, Port to, GlobalTime time, uint32_t packets = 1);
    /// For a train that begins to leave at `time`, and takes `length` to do so.
    Losses DrawLosses(Port from, Port to, GlobalTime time, Duration length, uint32_t packets);
    /// When the uplink, or the downlink, will have served all that has reached it.
    GlobalTime UplinkFree(Port port) const;
    GlobalTime DownlinkFree(Port port) const;

    /// Has the flight queue for the downlink, and calls `arrive` when its last bit is through.
    template <typename Arrive>
    void Land(Port to, const Flight& flight, Arrive&& arrive)
    {
        const uint32_t node = m_ports[to].node;
        if (m_ports[to].downBps == 0 || flight.bytes == 0)
        {
            Timeline::AtNode(node, flight.LastBit(), std::forward<Arrive>(arrive));
            return;
        }
        // The downlink serves in order of arrival, which is known only then.
        Timeline::AtNode(node,
                         flight.firstBit,
                         [this,
                          to,
                          bytes = flight.bytes,
                          upBps = flight.upBps,
                          then = std::forward<Arrive>(arrive)]() mutable {
                             Timeline::At(TakeDownlink(to, bytes, upBps), std::move(then));
                         });
    }

    /// Has the flight take its turn on the downlink, with nothing to deliver.
    void Occupy(Port to, const Flight& flight);

  private:
    /// Whether a path was in a burst of loss when it was last used, and when that was.
    struct Burst
    {
        GlobalTime time;
        bool down;
    };

    struct Access
    {
        Ptr<WanNetDevice> device;
        uint32_t node;
        uint32_t site;
        uint64_t upBps;
        uint64_t downBps;
        GlobalTime upFree = GlobalTime::At(-Duration::Years(1000));
        GlobalTime downFree = upFree;
        /// When the last packet to each port arrives. It is kept only if delays vary.
        std::unordered_map<Port, GlobalTime> lastPacket;
        std::unordered_map<Port, Burst> bursts;
    };

    void DoDispose() override;

    static Duration Serialisation(uint64_t bytes, uint64_t bitsPerSecond)
    {
        if (bitsPerSecond == 0)
        {
            return {};
        }
        return Duration::Nanos(-FloorDivide(-Duration::Secs(Int128{8} * bytes).ns, bitsPerSecond));
    }

    bool IsImpaired() const
    {
        return m_cut || m_changes || HasLoss() || HasJitter();
    }

    Duration UsualDelay(Port from, Port to) const;
    /// Like Depart(), but draws the jitter, and returns null if the bytes are lost.
    std::optional<Flight> DepartImpaired(Port from, Port to, uint64_t bytes);
    bool DrawLoss(Port from, Port to, GlobalTime time);
    Losses DrawBurstLosses(Port from, Port to, GlobalTime time, Duration length, uint32_t packets);
    double LossOf(Port from, Port to) const;
    Duration DrawJitter(uint32_t fromSite, uint32_t toSite, uint32_t packets);
    /// Like DepartImpaired(), but it tells the observer, and keeps the pair's order. If the ports
    /// are routed, the flight ends at the sender's router.
    std::optional<Flight> DepartPacket(Port from, Port to, uint32_t bytes);

    template <typename Arrive>
    void LandPacket(Port from, Port to, const Flight& flight, Duration crossing, Arrive arrive)
    {
        Land(to,
             flight,
             [this, from, to, crossing, atDownlink = flight.LastBit(), then = std::move(arrive)] {
                 if (m_observer != nullptr)
                 {
                     m_observer->OnLanded(from, to, crossing, atDownlink);
                 }
                 then();
             });
    }

    void LandOnDevice(Port from,
                      Port to,
                      const Flight& flight,
                      Duration crossing,
                      Ptr<Packet> packet,
                      uint16_t protocol);

    /// Queues bytes on the downlink whose first bit reaches it now. Returns when the last is
    /// delivered.
    GlobalTime TakeDownlink(Port to, uint64_t bytes, uint64_t upBps)
    {
        Access& receiver = m_ports[to];
        const GlobalTime now = Timeline::Now();
        const GlobalTime served =
            std::max(receiver.downFree, now) + Serialisation(bytes, receiver.downBps);
        receiver.downFree = served;
        const bool uplinkIsSlower = upBps != 0 && upBps < receiver.downBps;
        return uplinkIsSlower ? std::max(served, now + Serialisation(bytes, upBps)) : served;
    }

    DelayTable m_delays;
    DelayTable m_pairJitter;
    LossTable m_pairLoss;
    std::unique_ptr<DelayChanges> m_changes; ///< Null if there are none.
    std::vector<uint32_t> m_routerOfSite;
    std::vector<uint32_t> m_nodeOfRouter;
    std::function<void(uint32_t, Ptr<Packet>)> m_enterBackbone;
    std::vector<Access> m_ports;
    std::unordered_map<uint32_t, Port> m_portOfAddress;
    std::function<bool(Port, Port)> m_cut;
    PacketObserver* m_observer = nullptr;
    Time m_jitter;
    double m_jitterTail = 0;
    double m_loss = 0;
    Time m_lossBurst;
    TracedCallback<> m_packetTrace;
    Ptr<UniformRandomVariable> m_jitterDraws;
    Ptr<UniformRandomVariable> m_lossDraws;
};

} // namespace ns3::fever
