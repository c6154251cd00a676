#include "fever-linux-cubic.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/fever-timeline.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Quicker than Time::GetSeconds(), which divides in 128 bits.
double
SecondsOf(const Time& time)
{
    return ToDuration(time).InSeconds();
}

} // namespace

LinuxCubic::LinuxCubic(const TcpCongestionOps& cubic)
{
    const auto read = [&cubic](const char* name, auto value) {
        cubic.GetAttribute(name, value);
        return value.Get();
    };
    m_shape.c = read("C", DoubleValue());
    m_shape.beta = read("Beta", DoubleValue());
    m_shape.fastConvergence = read("FastConvergence", BooleanValue());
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
    return m_past.curve.OnLoss(m_shape, tcb->GetCwndInSegments()) * tcb->m_segmentSize;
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
        window += m_past.curve.Growth(m_shape,
                                      window,
                                      segmentsAcked,
                                      SecondsOf(Simulator::Now()),
                                      SecondsOf(m_past.shortestTrip.value_or(Time())));
    }
    tcb->m_cWnd = window * tcb->m_segmentSize;
}

void
LinuxCubic::PktsAcked(Ptr<TcpSocketState> tcb, uint32_t /*segmentsAcked*/, const Time& rtt)
{
    if (m_past.curve.IsYoung(SecondsOf(Simulator::Now())))
    {
        return;
    }
    m_past.shortestTrip = std::min(m_past.shortestTrip.value_or(rtt), rtt);
    if (m_hyStart && !m_past.pathIsFull && tcb->m_cWnd < tcb->m_ssThresh &&
        FindsPathFull(*tcb, rtt))
    {
        m_past.pathIsFull = true;
        tcb->m_ssThresh = tcb->m_cWnd;
    }
}

bool
LinuxCubic::FindsPathFull(const TcpSocketState& tcb, const Time& rtt)
{
    History& past = m_past;
    const Time now = Simulator::Now();
    const double shortest = SecondsOf(past.shortestTrip.value_or(rtt));
    if (!past.roundEnd || tcb.m_lastAckedSeq > *past.roundEnd)
    {
        past.roundEnd = tcb.m_highTxMark.Get();
        past.roundStart = past.lastInTrain = now;
        past.shortestThisRound = Time::Max();
        past.samples = 0;
    }
    if (tcb.GetCwndInSegments() < HYSTART_LEAST_WINDOW)
    {
        return false;
    }
    if (SecondsOf(now - past.lastInTrain) <= HYSTART_TRAIN_GAP)
    {
        past.lastInTrain = now;
        if (SecondsOf(now - past.roundStart) > FullTrainLength(shortest))
        {
            return true;
        }
    }
    past.shortestThisRound = std::min(past.shortestThisRound, rtt);
    return ++past.samples > HYSTART_SAMPLES &&
           IsTripTooLong(SecondsOf(past.shortestThisRound), shortest);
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
    m_past.curve.OnIdleEnds(SecondsOf(idle), SecondsOf(Simulator::Now()));
}

} // namespace ns3::fever
