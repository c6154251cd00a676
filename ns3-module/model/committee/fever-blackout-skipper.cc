#include "fever-blackout-skipper.h"

#include "ns3/log.h"

#include <numeric>

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverBlackoutSkipper");

BlackoutSkipper::BlackoutSkipper(const Parameters& parameters,
                                 Duration period,
                                 std::optional<MessageType> idleBroadcast,
                                 const LeaderSchedule& leaders,
                                 const WindowGate& gate,
                                 const std::vector<Ptr<ReplicaApplication>>& replicas,
                                 std::function<void(const Event&)> emit)
    : m_p(parameters),
      m_period(period),
      m_idleBroadcast(idleBroadcast),
      m_leaders(leaders),
      m_gate(gate),
      m_replicas(replicas),
      m_emit(std::move(emit)),
      m_samples(parameters.n),
      m_early(parameters.n)
{
}

void
BlackoutSkipper::OnWindowChanged()
{
    if (!m_polling && m_gate.DropsEverything())
    {
        m_polling = true;
        Timeline::UnlessSkipped(Timeline::Now() + m_period, [this] { Poll(); });
    }
}

void
BlackoutSkipper::OnRestart()
{
    m_samples.assign(m_p.n, {});
}

[[gnu::noinline]] void
BlackoutSkipper::OnDropped(const Envelope& envelope)
{
    if (m_idleBroadcast && envelope.message->type != *m_idleBroadcast)
    {
        m_samples[envelope.from] = {};
        return;
    }
    m_samples[envelope.from] = {envelope.sent,
                                envelope.message->words,
                                FramedBytes(*envelope.message)};
}

void
BlackoutSkipper::OnReceived(const Envelope& envelope)
{
    const Message& message = *envelope.message;
    if (!m_idleBroadcast && message.share && BelongsToPacemaker(message.type) &&
        message.view > m_replicas[envelope.to]->GetView())
    {
        View& view = m_early[envelope.to][envelope.from];
        view = std::max(view, message.view);
    }
}

void
BlackoutSkipper::Poll()
{
    // A leader may still serve the turn before the last, and the slowest clock loses a tenth.
    constexpr int PERIODS_AT_END = 3;
    // Shorter skips save nothing, and would only make traces harder to read.
    constexpr int FEWEST_PERIODS = 10;
    m_polling = false;
    if (m_gate.DropsEverything())
    {
        const GlobalTime quiet = QuietUntil();
        const GlobalTime target = quiet - PERIODS_AT_END * m_period;
        if (quiet != GlobalTime::Never() && target - Timeline::Now() >= FEWEST_PERIODS * m_period)
        {
            SkipTo(target);
        }
    }
    OnWindowChanged();
}

GlobalTime
BlackoutSkipper::QuietUntil() const
{
    // After this time, a core's own timers have run out and every earlier message is past its
    // deadline.
    const GlobalTime settled = Timeline::BusyUntil() + 4 * m_p.delta;
    GlobalTime until = Timeline::Now() > settled ? Timeline::NextAppointment() : GlobalTime{};
    for (NodeId node = 0; node < m_p.n; ++node)
    {
        const ReplicaApplication& replica = *m_replicas[node];
        if (replica.IsMisbehaving())
        {
            return {};
        }
        // We need a sample of what this replica sends when idle. Until there is one, its next
        // timeout must be simulated.
        if (m_samples[node].time <= settled)
        {
            until = std::min(until, replica.GetTimers().NextDue());
        }
        until = std::min(until, BeforeEarlyMessages(node));
    }
    return until;
}

GlobalTime
BlackoutSkipper::BeforeEarlyMessages(NodeId node) const
{
    // When a leader enters a view for which it already holds others' messages, its own may complete
    // a VC, which must be simulated. Three turns later, its sample is an ordinary message again.
    const ReplicaApplication& replica = *m_replicas[node];
    const GlobalTime due = replica.GetTimers().NextDue();
    GlobalTime until = GlobalTime::Never();
    for (const auto& [sender, view] : m_early[node])
    {
        const View turnsAhead = (view - replica.GetView()) / m_p.k;
        if (turnsAhead >= -3 && due != GlobalTime::Never())
        {
            const Int128 sure =
                std::clamp<Int128>(turnsAhead - 1, 0, Duration::Years(2'000'000'000) / m_period);
            until = std::min(until, due + 9 * sure * m_period / 10);
        }
    }
    return until;
}

void
BlackoutSkipper::SkipTo(GlobalTime time)
{
    // Wake the replicas in the order in which their timers would have fired. If clocks are level,
    // later random draws depend on that order.
    std::vector<NodeId> order(m_p.n);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [this](NodeId a, NodeId b) {
        return m_replicas[a]->GetTimers().Rank() < m_replicas[b]->GetTimers().Rank();
    });

    NS_LOG_INFO("skips from " << Describe(Timeline::Now()) << " to " << Describe(time));
    m_emit({Timeline::Now(), NO_NODE, Skipped{time}});
    Timeline::SkipTo(time);
    for (const NodeId node : order)
    {
        if (const uint64_t messages = Resume(node); messages > 0)
        {
            const Sample& sample = m_samples[node];
            m_emit({time,
                    node,
                    SentInSkip{messages, messages * sample.words, messages * sample.bytes}});
        }
    }
}

// On waking, the replica sends what is due in the present period, so only the periods between are
// counted.
uint64_t
BlackoutSkipper::Resume(NodeId node)
{
    ReplicaApplication& replica = *m_replicas[node];
    const View view = replica.GetView();
    const LocalTime deadline = replica.GetTimers().NextDeadline();
    replica.ResumeAfterSkip();
    if (!m_idleBroadcast)
    {
        return TurnsOfOthers(node, view / m_p.k + 1, replica.GetView() / m_p.k);
    }
    const LocalTime next = replica.GetTimers().NextDeadline();
    const Int128 periods = next == LocalTime::Never() ? 0 : (next - deadline) / m_period;
    return static_cast<uint64_t>(std::max<Int128>(periods - 1, 0)) * (m_p.n - 1);
}

uint64_t
BlackoutSkipper::TurnsOfOthers(NodeId node, int64_t first, int64_t end) const
{
    // In either schedule, each node leads once in every round of n turns.
    const auto ledBefore = [this, node](int64_t turn) {
        int64_t led = turn / m_p.n;
        for (int64_t earlier = turn - turn % m_p.n; earlier < turn; ++earlier)
        {
            led += m_leaders.OfTurn(earlier) == node ? 1 : 0;
        }
        return led;
    };
    return end > first ? end - first - (ledBefore(end) - ledBefore(first)) : 0;
}

} // namespace ns3::fever
