#include "fever-flow-window.h"

#include <algorithm>

namespace ns3::fever
{

FlowWindow::FlowWindow(const FlowSettings& settings, double trip, double now)
    : m_window(settings.initialWindow),
      m_lastSent(now),
      m_roundEnd(now),
      m_rto(settings.minRto, settings.maxRto)
{
    // The handshake is timed, and so is the hello that follows it.
    m_rto.OnSample(FlowDuration(trip), true);
    m_rto.OnSample(FlowDuration(trip), true);
}

uint32_t
FlowWindow::Room(const FlowSettings& settings) const
{
    const uint32_t allowed =
        std::min(m_window, std::max(settings.bufferBytes / settings.segmentBytes, 1U));
    return allowed - std::min(allowed, m_inFlight);
}

uint32_t
FlowWindow::InFlight() const
{
    return m_inFlight;
}

const Train*
FlowWindow::Oldest() const
{
    return m_inFlight == 0 ? nullptr : &m_oldest;
}

double
FlowWindow::AllDone() const
{
    return std::max(m_lastSent, (m_later.empty() ? m_oldest : m_later.back()).Done());
}

RtoEstimator&
FlowWindow::Rto()
{
    return m_rto;
}

void
FlowWindow::CatchUp(double time)
{
    while (m_inFlight > 0 && m_oldest.Done() <= time)
    {
        m_inFlight -= m_oldest.segments;
        OnAcknowledged(m_oldest);
        if (!m_later.empty())
        {
            m_oldest = m_later.front();
            m_later.erase(m_later.begin());
        }
    }
}

void
FlowWindow::OnWritten(const FlowSettings& settings, double now)
{
    if (m_inFlight > 0)
    {
        return;
    }
    const double idle = now - m_lastSent;
    if (settings.slowStartAfterIdle)
    {
        Shrink(m_decay.AfterIdle({m_window, m_threshold},
                                 settings.initialWindow,
                                 idle,
                                 m_rto.Timeout().InSeconds()));
    }
    m_curve.OnIdleEnds(idle, now);
}

void
FlowWindow::Shrink(WindowDecay::Sizes sizes)
{
    m_window = sizes.window;
    m_threshold = sizes.threshold;
}

void
FlowWindow::OnSent(const FlowSettings& settings, Train train, bool hadWaited)
{
    const uint32_t used = m_inFlight + train.segments;
    // A train that had waited was let out by acknowledgements, one by one, into a full window.
    const bool filled =
        used >= m_window || (hadWaited && m_window <= settings.bufferBytes / settings.segmentBytes);
    train.earns = filled ? UNLIMITED : 2 * used;
    if (filled || m_window < std::min(m_threshold, train.earns))
    {
        m_decay.OnFilled(train.sent);
    }
    else if (settings.slowStartAfterIdle)
    {
        Shrink(m_decay.AfterUnderuse({m_window, m_threshold},
                                     settings.initialWindow,
                                     used,
                                     train.sent,
                                     m_rto.Timeout().InSeconds()));
    }

    Train& last = m_later.empty() ? m_oldest : m_later.back();
    if (m_inFlight == 0)
    {
        m_oldest = train;
    }
    else if (last.sent == train.sent) // They are one train.
    {
        train.clean = last.clean + (last.clean == last.segments ? train.clean : 0);
        train.segments += last.segments;
        train.firstTrip = last.firstTrip;
        last = train;
    }
    else
    {
        m_later.push_back(train);
    }
    m_inFlight = used;
    m_lastSent = train.sent;
}

void
FlowWindow::OnAcknowledged(const Train& train)
{
    if (train.segments > 1)
    {
        m_rto.OnSample(FlowDuration(train.firstTrip), false);
    }
    const bool endsRound = train.sent >= m_roundEnd;
    m_roundEnd = endsRound ? train.Done() : m_roundEnd;
    m_rto.OnSample(FlowDuration(train.lastTrip), endsRound);
    if (train.sent < m_lastLoss) // It belongs to a recovery, which has had its cut.
    {
        return;
    }
    uint32_t acked = train.clean;
    if (m_window < m_threshold)
    {
        const uint32_t reach = std::min(m_window + acked, std::max(train.earns, m_window));
        if (const uint32_t limit = HyStartLimit(train); limit <= std::min(reach, m_threshold))
        {
            m_pathIsFull = true;
            m_threshold = limit;
        }
        const uint32_t growth = std::min(reach, m_threshold) - m_window;
        m_window += growth;
        acked -= growth;
    }
    if (acked > 0 && train.earns == UNLIMITED)
    {
        m_window += m_curve.Growth({}, m_window, acked, train.Done(), m_rto.Shortest().InSeconds());
    }
    if (train.clean < train.segments)
    {
        OnLoss(train.Done());
    }
}

uint32_t
FlowWindow::HyStartLimit(const Train& train) const
{
    if (m_pathIsFull || m_window + train.clean < HYSTART_LEAST_WINDOW)
    {
        return UNLIMITED;
    }
    // An acknowledgement is for two segments, and each of them adds one to the window.
    const double shortest = m_rto.Shortest().InSeconds();
    double limit = UNLIMITED;
    if (IsTripTooLong(train.firstTrip, shortest))
    {
        limit = std::max(m_window, HYSTART_LEAST_WINDOW) + 2 * HYSTART_SAMPLES;
    }
    if (train.spacing > 0 && 2 * train.spacing <= HYSTART_TRAIN_GAP)
    {
        limit = std::min(limit,
                         std::max<double>(m_window + FullTrainLength(shortest) / train.spacing,
                                          HYSTART_LEAST_WINDOW));
    }
    return static_cast<uint32_t>(limit);
}

void
FlowWindow::Postpone(double seconds)
{
    m_lastSent += seconds;
    m_curve.OnIdleEnds(seconds, m_lastSent);
}

void
FlowWindow::Abandon(double now)
{
    for (double* time : {&m_lastSent, &m_lastLoss, &m_roundEnd})
    {
        *time = std::min(*time, now);
    }
    m_oldest = {};
    m_curve.OnIdleEnds(0, now);
    m_inFlight = 0;
    m_later.clear();
}

void
FlowWindow::OnLoss(double now)
{
    m_window = m_threshold = m_curve.OnLoss({}, m_window);
    m_lastLoss = now;
}

void
FlowWindow::RestartFromOne()
{
    m_window = 1;
}

void
FlowWindow::OnTimeout()
{
    RestartFromOne();
    m_curve = {};
    m_pathIsFull = false;
}

} // namespace ns3::fever
