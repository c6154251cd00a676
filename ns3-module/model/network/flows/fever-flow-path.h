#pragma once

#include "fever-flow-settings.h"
#include "fever-flow-window.h"
#include "fever-haul-load.h"

#include "ns3/fever-wan-channel.h"

namespace ns3::fever
{

/// What all the flows of a committee share.
struct FlowNetwork
{
    FlowSettings settings;
    Ptr<WanChannel> channel;
    std::vector<WanChannel::Port> ports; ///< By replica.
    Transport::Receiver receiver;
    Transport::Cut cut;            ///< Null if nothing cuts links.
    std::vector<HaulLoad> uplinks; ///< By replica.
    std::vector<HaulLoad> downlinks;
    std::vector<uint32_t> backlogsFor; ///< How many flows have more to send to each replica.
};

/// The way from one replica to another. It puts trains on the channel, works out when their
/// acknowledgements come back, and delivers messages in order. Times are in seconds.
class FlowPath
{
  public:
    /// A train that has taken its place on the uplink.
    struct Departure
    {
        WanChannel::Flight flight;
        Train train;
        Duration onUplink; ///< From now until its last bit has left.
        Duration crossing;
    };

    /// A haul's place on the two access links.
    struct Booking
    {
        HaulLoad::Share up;
        HaulLoad::Share down;
        double done; ///< When both will have carried it.
        bool uplinkIsLast;
    };

    FlowPath(FlowNetwork& network, NodeId from, NodeId to);

    const FlowSettings& Settings() const;
    /// The flow begins to have more than it can send at once, or ends that.
    void SetBacklogged(bool isBacklogged);
    bool LosesData() const;
    bool LosesAcknowledgements() const;
    bool IsLossy() const;
    WanChannel::Losses DrawLosses(double time, uint32_t segments) const;
    /// The round trip over idle links, for the unluckiest of so many segments.
    double DrawTrip(double time, uint32_t segments = 1) const;
    /// The round trip as a handshake before the run finds it.
    double QuietTrip() const;
    /// A full segment's time on the slower link.
    double Spacing() const;

    /// Sends `bytes` of frames now. Pass the result to Carry() or Deliver().
    Departure Depart(double now, uint64_t bytes, uint32_t segments);
    /// For a train that completes no message.
    void Carry(const Departure& departure);
    /// For one that completes this message. `wasHeld` says that TCP had kept some of it back.
    void Deliver(const Departure& departure, Envelope envelope, bool wasHeld);
    /// A segment that would arrive at `time` is missing for `wait` longer, and holds up all after
    /// it.
    void HoldUp(GlobalTime time, double wait);
    /// A new connection need not wait for what the last one sent.
    void ForgetOrder();

    /// For a haul of `bytes` that begins now. Pass the result to Release() when it is over.
    Booking Book(double now, uint64_t bytes, double rounds, double roundTrip);
    void Release(const Booking& booking, double unsent);

  private:
    FlowNetwork* m_network;
    NodeId m_from;
    NodeId m_to;
    /// When the receiver's link will have served this path's trains, as the sender reckons it.
    double m_downlinkFree = -std::numeric_limits<double>::infinity();
    double m_lastReached = 0; ///< When its last train has crossed.
    GlobalTime m_inOrderFrom; ///< Nothing that is sent later can be delivered before this.
};

} // namespace ns3::fever
