#pragma once

#include "fever-linux-window.h"
#include "fever-rto-estimator.h"
#include "fever-scoreboard.h"
#include "fever-segment-lane.h"

#include "ns3/tcp-socket-base.h"

namespace ns3::fever
{

/**
 * One of ns-3's TCP sockets that sends as Linux does. The handshake, the headers, the buffers and
 * most of the receiver stay ns-3's. What to send and when, the timers and the finding of losses are
 * here.
 *
 * It reads ns-3's attribute MinRto as the least margin of a timeout, and DataRetries as
 * tcp_retries2.
 */
class LinuxTcpSocket : public TcpSocketBase
{
  public:
    struct Settings
    {
        Duration maxRto;
        bool slowStartAfterIdle;
        Ptr<LaneExchange> lanes; ///< Null if every segment is to go through IPv4.
    };

    /// With the congestion control that `tcp` is set to, or a LinuxCubic for ns-3's CUBIC.
    static Ptr<Socket> Make(Ptr<TcpL4Protocol> tcp, Ptr<Node> node, const Settings& settings);

    explicit LinuxTcpSocket(const Settings& settings);
    /// Only of a socket that listens.
    LinuxTcpSocket(const LinuxTcpSocket& listener);

    ~LinuxTcpSocket() override;

    int Send(Ptr<Packet> packet, uint32_t flags) override;
    uint32_t GetTxAvailable() const override;
    Ptr<Packet> Recv(uint32_t most, uint32_t flags) override;

    void JoinLane(Ptr<SegmentLane> lane);
    /// False if the connection is no longer open.
    bool TakeFromLane(const PlainSegment& segment);

  private:
    /// What the one timer is set for.
    enum class Alarm
    {
        NONE,
        PROBE,      ///< The last segments may be lost, and nothing follows them that would show it.
        REORDERING, ///< A suspect segment becomes overdue.
        TIMEOUT,
    };

    /// All that only a socket which sends needs.
    struct Sender
    {
        RtoEstimator rto;
        LinuxWindow window;
        Scoreboard board{};
        SendBuffer buffer{};
        uint64_t acknowledged = 0;
        uint64_t sent = 0;
        uint64_t roundEnd = 0;
        GlobalTime lastSent;
        GlobalTime nextPaced;
        EventId pacing{};
        uint32_t selected = 0;   ///< Segments delivered since the last that was in order.
        uint32_t duplicates = 0; ///< Acknowledgements in a row that did not advance, without SACK.

        Alarm alarm = Alarm::NONE;
        GlobalTime alarmTime;
        std::optional<GlobalTime> firstTimeout; ///< Of those in a row.
        /// When a probe sent the last segment again, and the offset after that segment.
        std::optional<std::pair<GlobalTime, uint64_t>> probe;
    };

    Ptr<TcpSocketBase> Fork() override;
    uint32_t AvailableWindow() const override;
    uint32_t BytesInFlight() const override;
    void UpdateRttHistory(const SequenceNumber32& sequence, uint32_t size, bool repeated) override;
    void EstimateRtt(const TcpHeader& header) override;
    void ReceivedData(Ptr<Packet> packet, const TcpHeader& header) override;
    void ReceivedAck(Ptr<Packet> packet, const TcpHeader& header) override;
    void ReTxTimeout() override;
    void SendEmptyPacket(uint8_t flags) override;

    void AcknowledgeIfDue();
    SegmentLane::End OwnEnd();
    /// Null unless ns-3's handshake has finished, and no closing has begun.
    SegmentLane* OpenLane() const;
    void SendPlain(const SequenceNumber32& sequence, PacketSlice payload, Ptr<TcpOptionSack> sack);

    // In fever-linux-tcp-acks.cc.
    LinuxWindow::Progress GetProgress() const;
    uint64_t OffsetOf(const SequenceNumber32& sequence) const;
    /// Takes what an acknowledgement says into the scoreboard and the send buffer.
    Scoreboard::Delivery TakeAck(const TcpHeader& header);
    void Measure(const Scoreboard::Delivery& delivery);
    /// Begins a recovery if a segment is lost. Returns when to look again, if one is only suspect.
    std::optional<GlobalTime> FindLosses();
    void CountDuplicates(bool advanced);

    // In fever-linux-tcp-sending.cc.
    /// Sends what the window allows: lost segments first, and then new ones.
    void Transmit();
    /// Null if there is no new data, or the peer has no room for it.
    std::optional<Scoreboard::Span> NextNew() const;
    void SendSegment(Scoreboard::Span span);
    /// Whether the algorithm's pacing lets a segment go now. If not, Transmit() is called when it
    /// does.
    bool IsPaceDue();

    void SetAlarm(Alarm alarm, GlobalTime time);
    /// Sets the timer for a probe if one is allowed, and otherwise for the timeout at `timeout`.
    void AwaitAck(GlobalTime timeout);
    void SendProbe();
    void TimeOut();

    Settings m_settings;
    GlobalTime m_synSent;
    std::unique_ptr<Sender> m_sender; ///< Null until a connection that this socket opened is up.
    std::optional<GlobalTime> m_lastReceived;
    uint32_t m_quickAcks = 0;
    std::optional<GlobalTime> m_ackDue; ///< Of an acknowledgement that is being delayed.
    EventId m_ackTimer;
    Ptr<Packet> m_unread; ///< Data that came in order, and so passes ns-3's buffer by.
    Ptr<SegmentLane> m_lane;
};

} // namespace ns3::fever
