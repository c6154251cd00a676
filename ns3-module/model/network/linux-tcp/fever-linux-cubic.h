#pragma once

#include "ns3/tcp-congestion-ops.h"

#include <optional>

namespace ns3::fever
{

/**
 * CUBIC (RFC 9438) with HyStart, as Linux has them. ns-3.37's own lacks three things that matter to
 * a replica: it never keeps up with Reno, it counts idle time as growth, and it overshoots the
 * threshold.
 */
class LinuxCubic : public TcpCongestionOps
{
  public:
    /// It takes C, Beta, FastConvergence and HyStart from the attributes of an ns3::TcpCubic.
    explicit LinuxCubic(const TcpCongestionOps& cubic);

    std::string GetName() const override;
    Ptr<TcpCongestionOps> Fork() override;
    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override;
    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) override;
    void PktsAcked(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked, const Time& rtt) override;
    void CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t state) override;

    /// Sending begins again with nothing in flight, this long after the last segment was sent.
    void OnIdleEnds(const Time& idle);

  private:
    /// How many segments must be acknowledged for the window to grow by one.
    double SegmentsForGrowth(double window, uint32_t segmentsAcked);
    /// Whether slow start has filled the path.
    bool FindsPathFull(const TcpSocketState& tcb, const Time& rtt);

    double m_c = 0;
    double m_beta = 0;
    bool m_fastConvergence = false;
    bool m_hyStart = false;

    /// All that a timeout makes it forget. Windows are in segments.
    struct History
    {
        double windowAtLoss = 0;
        std::optional<Time> shortestTrip;

        // The curve of the present epoch, which begins when the window next grows after a loss.
        std::optional<Time> epoch;
        double plateau = 0;
        double secondsToPlateau = 0;
        double renoWindow = 0;

        // HyStart's present round.
        bool pathIsFull = false;
        std::optional<SequenceNumber32> roundEnd;
        Time roundStart;
        Time lastInTrain;
        Time shortestThisRound;
        uint32_t samples = 0;
    };

    History m_past;
    double m_acked = 0; ///< Towards the next segment of growth.
};

} // namespace ns3::fever
