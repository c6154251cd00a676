#include "fever-linux-cubic.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{

LinuxCubic::LinuxCubic(const TcpCongestionOps& cubic)
{
    const auto read = [&cubic](const char* name, auto value) {
        cubic.GetAttribute(name, value);
        return value.Get();
    };
    m_c = read("C", DoubleValue());
    m_beta = read("Beta", DoubleValue());
    m_fastConvergence = read("FastConvergence", BooleanValue());
    m_hyStart = read("HyStart", BooleanValue());
}

std::string
LinuxCubic::GetName() const
{
    return "LinuxCubic";
}

Ptr<TcpCongestionOps>
LinuxCubic::Fork()
{
    return CopyObject<LinuxCubic>(this);
}

uint32_t
LinuxCubic::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t /*bytesInFlight*/)
{
    const double window = tcb->GetCwndInSegments();
    const bool yields = m_fastConvergence && window < m_past.windowAtLoss;
    m_past.windowAtLoss = yields ? std::floor(window * (1 + m_beta) / 2) : window;
    m_past.epoch.reset();
    m_acked = 0;
    return std::max(static_cast<uint32_t>(window * m_beta + 1e-6), 2U) * tcb->m_segmentSize;
}

void
LinuxCubic::IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked)
{
    uint32_t window = tcb->GetCwndInSegments();
    if (const uint32_t threshold = tcb->GetSsThreshInSegments(); window < threshold)
    {
        const uint32_t slowStart = std::min(segmentsAcked, threshold - window);
        window += slowStart;
        segmentsAcked -= slowStart;
    }
    if (segmentsAcked > 0)
    {
        const double needed = SegmentsForGrowth(window, segmentsAcked);
        // Credit that was saved up at a slower rate buys one segment, and no more.
        m_acked = std::min(m_acked, needed) + segmentsAcked;
        const double growth = std::floor(m_acked / needed);
        m_acked -= growth * needed;
        window += static_cast<uint32_t>(growth);
    }
    tcb->m_cWnd = window * tcb->m_segmentSize;
}

double
LinuxCubic::SegmentsForGrowth(double window, uint32_t segmentsAcked)
{
    History& past = m_past;
    if (!past.epoch)
    {
        past.epoch = Simulator::Now();
        past.plateau = std::max(past.windowAtLoss, window);
        past.secondsToPlateau = std::cbrt((past.plateau - window) / m_c);
        past.renoWindow = window;
    }
    // Aim at where the curve will be one round trip from now.
    const double seconds =
        (Simulator::Now() + past.shortestTrip.value_or(Time()) - *past.epoch).GetSeconds();
    const double target =
        past.plateau + std::trunc(m_c * std::pow(seconds - past.secondsToPlateau, 3));
    double needed = target > window ? window / (target - window) : 100 * window;
    if (past.windowAtLoss == 0)
    {
        needed = std::min(needed, 20.0); // Before any loss, it grows by 5% a round trip or more.
    }
    past.renoWindow += segmentsAcked * 3 * (1 - m_beta) / (1 + m_beta) / window;
    if (const double behind = std::floor(past.renoWindow) - window; behind > 0)
    {
        needed = std::min(needed, window / behind);
    }
    return std::max(std::floor(needed), 2.0);
}

void
LinuxCubic::PktsAcked(Ptr<TcpSocketState> tcb, uint32_t /*segmentsAcked*/, const Time& rtt)
{
    constexpr uint32_t HYSTART_FROM = 16;
    // Queues take a while to drain after a loss.
    if (m_past.epoch && Simulator::Now() - *m_past.epoch < Seconds(1))
    {
        return;
    }
    m_past.shortestTrip = std::min(m_past.shortestTrip.value_or(rtt), rtt);
    if (m_hyStart && !m_past.pathIsFull && tcb->m_cWnd < tcb->m_ssThresh &&
        FindsPathFull(*tcb, rtt) && tcb->GetCwndInSegments() >= HYSTART_FROM)
    {
        m_past.pathIsFull = true;
        tcb->m_ssThresh = tcb->m_cWnd;
    }
}

bool
LinuxCubic::FindsPathFull(const TcpSocketState& tcb, const Time& rtt)
{
    constexpr uint32_t SAMPLES_NEEDED = 8;
    History& past = m_past;
    const Time now = Simulator::Now();
    const Time shortest = past.shortestTrip.value_or(rtt);
    if (!past.roundEnd || tcb.m_lastAckedSeq > *past.roundEnd)
    {
        past.roundEnd = tcb.m_highTxMark.Get();
        past.roundStart = past.lastInTrain = now;
        past.shortestThisRound = rtt;
        past.samples = 0;
    }
    // One sign is an unbroken train of acknowledgements that lasts half a round trip.
    if (now - past.lastInTrain <= MilliSeconds(2))
    {
        past.lastInTrain = now;
        if (now - past.roundStart > (shortest + MilliSeconds(1)) / 2)
        {
            return true;
        }
    }
    // The other is a whole round of longer trips.
    past.shortestThisRound = std::min(past.shortestThisRound, rtt);
    return ++past.samples > SAMPLES_NEEDED &&
           past.shortestThisRound >
               shortest + std::clamp(shortest / 8, MilliSeconds(4), MilliSeconds(16));
}

void
LinuxCubic::CongestionStateSet(Ptr<TcpSocketState> /*tcb*/,
                               const TcpSocketState::TcpCongState_t state)
{
    if (state == TcpSocketState::CA_LOSS)
    {
        m_past = {};
    }
}

void
LinuxCubic::OnIdleEnds(const Time& idle)
{
    if (m_past.epoch)
    {
        m_past.epoch = std::min(*m_past.epoch + idle, Simulator::Now());
    }
}

} // namespace ns3::fever
