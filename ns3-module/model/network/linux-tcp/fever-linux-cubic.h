#pragma once

#include "fever-cubic-curve.h"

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
    /// Whether slow start has filled the path.
    bool FindsPathFull(const TcpSocketState& tcb, const Time& rtt);

    CubicCurve::Shape m_shape;
    bool m_hyStart = false;

    /// All that a timeout makes it forget.
    struct History
    {
        CubicCurve curve;
        std::optional<Time> shortestTrip;

        // HyStart's present round.
        bool pathIsFull = false;
        std::optional<SequenceNumber32> roundEnd;
        Time roundStart;
        Time lastInTrain;
        Time shortestThisRound;
        uint32_t samples = 0;
    };

    History m_past;
};

} // namespace ns3::fever
