#include "fever-flow.h"

#include "fever-flow-haul.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

/// A message's first rounds are trains of their own, so that the flows of one sender take turns on
/// its link. The queues that they meet also decide whether HyStart ends slow start.
constexpr uint32_t SINGLE_TRAINS = 7;

} // namespace

Flow::Flow(FlowNetwork& network, NodeId from, NodeId to)
    : m_path(network, from, to),
      m_window(network.settings, m_path.QuietTrip(), -1)
{
}

Flow::Backlog&
Flow::NeedBacklog()
{
    if (!m_backlog)
    {
        m_backlog = std::make_unique<Backlog>(m_path.Settings());
        m_path.SetBacklogged(true);
    }
    return *m_backlog;
}

void
Flow::DropBacklog()
{
    ++m_waits;
    m_backlog.reset();
    m_path.SetBacklogged(false);
}

bool
Flow::IsCut() const
{
    return m_path.LosesData() || m_path.LosesAcknowledgements();
}

void
Flow::WaitUntil(double time, void (Flow::*then)(double now))
{
    m_backlog->wakeAt = time;
    Timeline::At(GlobalTime::At(FlowDuration(time)), [this, then, wait = ++m_waits] {
        if (wait == m_waits)
        {
            (this->*then)(std::max(m_backlog->wakeAt, Timeline::Now().InSeconds()));
        }
    });
}

void
Flow::Send(const Envelope& envelope)
{
    const double now = Timeline::Now().InSeconds();
    if (m_backlog)
    {
        m_backlog->messages.Push(envelope);
        SendUnanswered(now);
        TryToShowLoss(now);
        return;
    }
    const FlowSettings& settings = m_path.Settings();
    m_window.CatchUp(now);
    m_window.OnWritten(settings, now);
    const uint64_t bytes = FramedBytes(*envelope.message);
    const uint32_t segments = settings.SegmentsOf(bytes);
    if (segments > m_window.Room(settings) || m_path.IsLossy() || IsCut())
    {
        NeedBacklog().messages.Push(envelope);
        Transmit(now, false);
        return;
    }
    const FlowPath::Departure departure = m_path.Depart(now, bytes, segments);
    m_window.OnSent(settings, departure.train, false);
    m_path.Deliver(departure, envelope, false);
}

void
Flow::TransmitHeld(double now)
{
    EndHaul(now);
    Transmit(now, true);
}

void
Flow::Transmit(double now, bool hadWaited)
{
    const FlowSettings& settings = m_path.Settings();
    const FlowBuffer& messages = m_backlog->messages;
    m_window.CatchUp(now);
    for (uint64_t spare = 0; !messages.IsEmpty();)
    {
        const uint64_t room = uint64_t{m_window.Room(settings)} * settings.segmentBytes;
        if (room == 0 && spare < messages.Left())
        {
            AwaitRoom(now);
            return;
        }
        if (m_path.LosesData())
        {
            BeginStall(now, settings.SegmentsOf(std::min(room, messages.Left())));
            return;
        }
        if (messages.Steps() >= SINGLE_TRAINS && messages.Left() > room + spare && !IsCut())
        {
            SendHaul(now);
            return;
        }
        if (!SendTrain(now, hadWaited, spare))
        {
            return;
        }
    }
    DropBacklog();
}

void
Flow::AwaitRoom(double now)
{
    const Train& oldest = *m_window.Oldest();
    const auto wait = static_cast<float>(oldest.Done() - now);
    const float onUplink = std::min(wait, oldest.onUplink);
    m_backlog->messages.OnLinksHoldUp(onUplink, std::min(wait - onUplink, oldest.onDownlink));
    WaitUntil(oldest.Done(), &Flow::TransmitHeld);
}

bool
Flow::SendTrain(double now, bool hadWaited, uint64_t& spare)
{
    const FlowSettings& settings = m_path.Settings();
    FlowBuffer& messages = m_backlog->messages;
    const uint64_t room = uint64_t{m_window.Room(settings)} * settings.segmentBytes + spare;
    uint64_t bytes = std::min(messages.Left(), room);
    uint32_t segments = settings.SegmentsOf(bytes - std::min(bytes, spare));
    const bool moreFollows = bytes < messages.Left() || messages.HasMore();

    WanChannel::Losses losses = m_path.DrawLosses(now, segments);
    if (losses.count > 0 && losses.count == segments)
    {
        BeginStall(now, segments);
        return false;
    }
    // Only a later segment shows that one is lost. The very last is sent again after a probe.
    const bool losesTail = losses.last && !moreFollows;
    if (losesTail)
    {
        --losses.count;
        bytes = spare + uint64_t{--segments} * settings.segmentBytes;
    }
    spare += uint64_t{segments} * settings.segmentBytes - bytes;

    FlowPath::Departure departure = m_path.Depart(now, bytes, segments);
    departure.train.clean = losses.before;
    if (segments > 0)
    {
        m_window.OnSent(settings, departure.train, hadWaited);
    }
    if (losses.count > 0)
    {
        m_path.HoldUp(departure.flight.firstBit,
                      DrawRepair(now, departure.train, losses.count, moreFollows));
    }
    Dispatch(departure, bytes, hadWaited);

    if (m_path.LosesAcknowledgements())
    {
        BeginStall(now, m_window.InFlight(), true);
        return false;
    }
    m_backlog->stall.reset();
    if (losesTail)
    {
        BeginStall(now, 1);
    }
    return !losesTail;
}

void
Flow::Dispatch(const FlowPath::Departure& departure, uint64_t bytes, bool wasHeld)
{
    FlowBuffer& messages = m_backlog->messages;
    if (bytes == messages.Left())
    {
        m_path.Deliver(departure, messages.Pop(), wasHeld);
    }
    else
    {
        messages.OnSent(bytes);
        m_path.Carry(departure);
    }
}

// RACK finds a loss after a round trip, or a quarter more if under three segments follow it. A
// repeat that is lost too is found in the same way while data follows, and otherwise by a timeout.
double
Flow::DrawRepair(double now, const Train& train, uint32_t lost, bool moreFollows)
{
    constexpr int MOST_REPEATS = 16;
    const bool isSure = train.segments - train.clean > 3;
    double wait = train.firstTrip * (isSure ? 1 : 1.25);
    RtoEstimator rto = m_window.Rto();
    for (int repeat = 0; repeat < MOST_REPEATS && lost > 0; ++repeat)
    {
        const WanChannel::Losses again = m_path.DrawLosses(now + wait, lost);
        lost = again.count;
        if (again.last && !moreFollows)
        {
            wait += rto.TimerWait().InSeconds();
            rto.BackOff();
        }
        else if (lost > 0)
        {
            wait += train.firstTrip;
        }
    }
    return wait;
}

// A link serves hauls one after another. The first two of a message each leave a third for the
// next, so that flows which share a slow link still finish nearly together.
void
Flow::SendHaul(double now)
{
    FlowBuffer& messages = m_backlog->messages;
    const uint64_t left = messages.Left();
    const uint64_t goal = messages.Steps() < SINGLE_TRAINS + 2 ? left - left / 3 : left;
    const Haul haul = PlanHaul(m_window, m_path, now, left, goal);
    const FlowPath::Booking booking =
        m_path.Book(now, haul.bytes, haul.rounds, (haul.seconds - haul.onLinks) / haul.rounds);
    messages.OnSent(haul.bytes);
    m_backlog->stall.reset();
    m_backlog->haul = {now, haul.bytes, booking};

    const double behind = std::max(booking.done - now - haul.seconds, 0.0);
    m_window.Postpone(behind);
    const auto onLinks = static_cast<float>(haul.onLinks + behind);
    messages.OnLinksHoldUp(booking.uplinkIsLast ? onLinks : 0, booking.uplinkIsLast ? 0 : onLinks);
    WaitUntil(now + haul.seconds + behind, &Flow::TransmitHeld);
}

void
Flow::EndHaul(double time)
{
    if (const std::optional<HaulUnderWay> haul = std::exchange(m_backlog->haul, std::nullopt))
    {
        const double end = m_backlog->wakeAt;
        const double unsent = time < end ? (end - time) / (end - haul->start) : 0;
        m_backlog->messages.Unsend(
            static_cast<uint64_t>(unsent * static_cast<double>(haul->bytes)));
        m_path.Release(haul->booking, unsent);
    }
}

} // namespace ns3::fever
