#include "fever-window-gate.h"

#include "ns3/fever-routed-backbone.h"
#include "ns3/fever-wan-net-device.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

Envelope
HeldFor(Envelope envelope, Duration time)
{
    constexpr Int128 MOST = std::numeric_limits<int64_t>::max();
    int64_t& held = envelope.parts.windowNanos;
    held = static_cast<int64_t>(std::min(held + time.ns, MOST));
    return envelope;
}

} // namespace

NS_LOG_COMPONENT_DEFINE("FeverWindowGate");

WindowGate::WindowGate(const std::vector<Window>& windows,
                       const Parameters& parameters,
                       const TypeNamer& nameOf,
                       Ptr<UniformRandomVariable> draws,
                       OnChange onChange,
                       uint64_t mostHeld)
    : m_delta(parameters.delta),
      m_draws(draws),
      m_onChange(std::move(onChange)),
      m_mostHeld(mostHeld)
{
    for (const Window& window : windows)
    {
        if (window.kind == WindowKind::RESTART)
        {
            throw std::invalid_argument("a restart is no window; use FeverHelper::AddRestart()");
        }
        m_states.push_back(
            {window, WindowFilter(window, parameters.n, nameOf), WindowTimes(window)});
        if (window.ActsOnLinks())
        {
            m_states.back().window.drop = window.kind == WindowKind::CUT;
        }
    }
}

void
WindowGate::Open(const NodeContainer& nodes, Ptr<Transport> transport, Transport::Receiver receiver)
{
    m_receiver = std::move(receiver);
    m_transport = transport;
    const bool postpones = std::any_of(m_states.begin(), m_states.end(), [](const State& state) {
        return state.window.worstRelease;
    });
    m_transport->Open(nodes,
                      postpones ? [this](const Envelope& envelope) { Arrive(envelope); }
                                : m_receiver);
    m_wireDrops =
        m_transport->LoseOnWire([this](NodeId from, NodeId to) { return DropsLink(from, to); });
    if (std::any_of(m_states.begin(), m_states.end(), [](const State& state) {
            return state.window.ActsOnLinks();
        }))
    {
        FindBackbone(nodes);
    }
    ScheduleChange();
}

void
WindowGate::FindBackbone(const NodeContainer& nodes)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<WanNetDevice> device = WanNetDevice::Of(nodes.Get(i));
        m_backbone =
            device ? PeekPointer(device->GetWanChannel()->GetObject<RoutedBackbone>()) : nullptr;
        if (m_backbone == nullptr)
        {
            throw std::invalid_argument("a window on links needs WanHelper::InstallBackbone()");
        }
        m_ports.push_back(device->GetPort());
    }
    for (const State& state : m_states)
    {
        if (state.window.ActsOnLinks())
        {
            m_backbone->Check(state.window);
        }
    }
    m_backbone->SetOnLateReroute([this] { m_transport->OnCutsChanged(); });
}

bool
WindowGate::Covers(const State& state, NodeId from, NodeId to) const
{
    if (!state.window.ActsOnLinks())
    {
        return state.filter.Covers(from, to);
    }
    return state.window.drop && m_backbone->IsSevered(m_ports[from], m_ports[to]);
}

bool
WindowGate::Covers(const State& state, const Envelope& envelope) const
{
    return state.window.ActsOnLinks() ? Covers(state, envelope.from, envelope.to)
                                      : state.filter.Covers(envelope);
}

void
WindowGate::ScheduleChange()
{
    m_nextChange = GlobalTime::Never();
    for (const State& state : m_states)
    {
        m_nextChange = std::min(m_nextChange, state.NextChange());
    }
    Timeline::Appoint(m_nextChange, [this] { CatchUp(Timeline::Now()); });
}

[[gnu::noinline]] void
WindowGate::Change()
{
    const GlobalTime now = m_nextChange;
    bool cutsChange = false;
    // Windows open before others close, so that two which touch form one stretch, with one GST.
    for (State& state : m_states)
    {
        if (!state.open && state.NextChange() == now)
        {
            NS_LOG_INFO("window " << &state - m_states.data() << " opens at " << Describe(now));
            state.open = true;
            cutsChange = cutsChange || state.window.drop;
            m_open.push_back(&state);
            if (state.window.ActsOnLinks())
            {
                m_backbone->OpenWindow(state.window, state.times.Closes());
            }
            m_onChange(state.window, true);
        }
    }
    std::vector<Envelope> released;
    for (State& state : m_states)
    {
        if (state.open && state.NextChange() == now)
        {
            NS_LOG_INFO("window " << &state - m_states.data() << " closes at " << Describe(now)
                                  << ", and releases " << state.held.size() << " messages");
            state.open = false;
            cutsChange = cutsChange || state.window.drop;
            state.times.Next();
            m_open.erase(std::find(m_open.begin(), m_open.end(), &state));
            if (state.window.ActsOnLinks())
            {
                m_backbone->CloseWindow(state.window);
            }
            const std::vector<Envelope> held = std::exchange(state.held, {});
            m_held -= held.size();
            released.insert(released.end(), held.begin(), held.end());
            m_onChange(state.window, false);
        }
    }
    ScheduleChange();
    if (cutsChange)
    {
        m_transport->OnCutsChanged();
    }

    // Release in the order of sending, which is lost when messages pass through several windows.
    std::stable_sort(released.begin(), released.end(), [](const Envelope& a, const Envelope& b) {
        return a.sent < b.sent;
    });
    for (const Envelope& envelope : released)
    {
        Pass(envelope);
    }
}

bool
WindowGate::AnyOpenDrops(const Envelope& envelope) const
{
    return std::any_of(m_open.begin(), m_open.end(), [this, &envelope](const State* state) {
        return state->window.drop && Covers(*state, envelope);
    });
}

bool
WindowGate::DropsLink(NodeId from, NodeId to) const
{
    return std::any_of(m_open.begin(), m_open.end(), [this, from, to](const State* state) {
        return state->window.drop && !state->window.ReadsMessages() && Covers(*state, from, to);
    });
}

bool
WindowGate::DropsEverything() const
{
    return !m_wireDrops && std::any_of(m_open.begin(), m_open.end(), [](const State* state) {
        return state->window.DropsEverything();
    });
}

[[gnu::noinline]] void
WindowGate::SendThroughWindows(const Envelope& envelope)
{
    if (Drops(envelope))
    {
        NS_LOG_LOGIC("drops message " << envelope.serial << " from " << envelope.from << " to "
                                      << envelope.to);
        if (m_wireDrops && DropsLink(envelope.from, envelope.to))
        {
            m_transport->Send(envelope);
        }
        return;
    }
    Duration held;
    Duration added;
    std::optional<Duration> copyAfter;
    for (const State* state : m_open)
    {
        const Window& window = state->window;
        if (!Covers(*state, envelope) ||
            (window.probability < 1 && m_draws->GetValue() >= window.probability))
        {
            continue;
        }
        PostponeArrival(envelope, *state);
        if (window.kind == WindowKind::ASYNCHRONY && !state->Cuts())
        {
            held = std::max(held, DrawUpTo(state->times.Closes() - envelope.sent));
        }
        else if (window.kind == WindowKind::DELAY || window.kind == WindowKind::REORDER)
        {
            added =
                added + (window.kind == WindowKind::DELAY ? window.delay : DrawUpTo(window.delay));
        }
        else if (window.kind == WindowKind::DUPLICATE)
        {
            copyAfter = window.delay;
        }
    }
    PassAt(envelope.sent + held + added, envelope);
    // A message that is kept for the worst moment is not duplicated: its copy would arrive first.
    if (copyAfter && m_arrivals.count({envelope.from, envelope.serial}) == 0)
    {
        PassAt(envelope.sent + held + added + *copyAfter, envelope);
    }
}

void
WindowGate::CountHeld()
{
    if (++m_held > m_mostHeld)
    {
        throw std::runtime_error(
            "at " + Describe(Timeline::Now()) + ", windows hold over " +
            std::to_string(m_mostHeld) +
            " messages, more than memory can; shorten them, or set messages = \"drop\"");
    }
}

Duration
WindowGate::DrawUpTo(Duration most)
{
    return Duration::Nanos(static_cast<Int128>(m_draws->GetValue() * static_cast<double>(most.ns)));
}

void
WindowGate::PassAt(GlobalTime time, const Envelope& envelope)
{
    if (time == envelope.sent)
    {
        Pass(envelope);
        return;
    }
    CountHeld();
    Timeline::At(time, [this, envelope] {
        --m_held;
        CatchUp(Timeline::Now());
        Pass(envelope);
    });
}

void
WindowGate::Pass(const Envelope& envelope)
{
    // A held message is never lost: if its link is cut again, even by a window that drops, it
    // waits.
    State* holder = nullptr;
    for (State* state : m_open)
    {
        if (state->Cuts() && Covers(*state, envelope))
        {
            PostponeArrival(envelope, *state);
            holder =
                holder != nullptr && holder->NextChange() >= state->NextChange() ? holder : state;
        }
    }
    if (holder != nullptr)
    {
        NS_LOG_LOGIC("holds message " << envelope.serial << " from " << envelope.from << " to "
                                      << envelope.to);
        CountHeld();
        holder->held.push_back(envelope);
    }
    else
    {
        m_transport->Send(HeldFor(envelope, Timeline::Now() - envelope.sent));
    }
}

void
WindowGate::PostponeArrival(const Envelope& envelope, const State& state)
{
    if (state.window.worstRelease)
    {
        GlobalTime& arrival = m_arrivals[{envelope.from, envelope.serial}];
        arrival = std::max(arrival, state.times.Closes() + m_delta);
    }
}

std::optional<GlobalTime>
WindowGate::TakeArrival(const Envelope& envelope)
{
    const auto postponed = m_arrivals.extract({envelope.from, envelope.serial});
    return postponed ? std::optional(postponed.mapped()) : std::nullopt;
}

void
WindowGate::Arrive(const Envelope& envelope)
{
    const std::optional<GlobalTime> arrival = TakeArrival(envelope);
    if (!arrival)
    {
        m_receiver(envelope);
        return;
    }
    const Duration wait = std::max(*arrival - Timeline::Now(), Duration{});
    Timeline::At(*arrival, [this, held = HeldFor(envelope, wait)] { m_receiver(held); });
}

} // namespace ns3::fever
