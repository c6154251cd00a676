#include "emulated-network.h"

#include "emulate/real-time-loop.h"
#include "ip-packet.h"
#include "packet-gate.h"
#include "run/network-setup.h"
#include "run/testbed.h"
#include "support/process/memory-guard.h"

#include <boost/asio/posix/stream_descriptor.hpp>
#include <sched.h>

#include <list>

namespace ns3::fever
{
namespace
{

using AsioDescriptor = boost::asio::posix::stream_descriptor;

/// While this lives, the process runs before all ordinary ones, if it has the right to.
class RealTimePriority
{
  public:
    RealTimePriority()
        : m_before(sched_getscheduler(0))
    {
        const sched_param lowest{1};
        m_raised = m_before == SCHED_OTHER && sched_setscheduler(0, SCHED_FIFO, &lowest) == 0;
    }

    ~RealTimePriority()
    {
        if (const sched_param none{0}; m_raised)
        {
            sched_setscheduler(0, m_before, &none);
        }
    }

    RealTimePriority(const RealTimePriority&) = delete;
    RealTimePriority& operator=(const RealTimePriority&) = delete;

  private:
    int m_before;
    bool m_raised;
};

/// Joins each node's TUN device to its port on the channel.
class TunBridge
{
  public:
    TunBridge(const Scenario& scenario,
              RealTimeLoop& loop,
              ArrivalBoard& board,
              LagMeter& lag,
              EmulationRecord& record)
        : m_scenario(scenario),
          m_loop(loop),
          m_board(board),
          m_lag(lag),
          m_record(record)
    {
    }

    void Open(const std::vector<Descriptor>& devices, PacketGate& gate)
    {
        m_gate = &gate;
        m_streams.resize(devices.size() * devices.size());
        m_devices.reserve(devices.size());
        for (const Descriptor& device : devices)
        {
            m_devices.emplace_back(m_loop.Io(), dup(device.Get())).non_blocking(true);
            Await(static_cast<NodeId>(m_devices.size() - 1));
        }
    }

    void Deliver(NodeId to, Ptr<const Packet> packet)
    {
        const std::span<uint8_t> bytes(m_buffer.data(),
                                       packet->CopyData(m_buffer.data(), BUFFER_BYTES));
        const std::optional<PacketRoute> route = RouteOf(bytes, m_scenario.protocol.nodes);
        if (!route || route->from == NO_NODE) // ns-3's routers garble a header that has options.
        {
            ++m_record.unroutable;
            return;
        }
        MendChecksum(bytes);
        const GlobalTime now = m_loop.RealNow();
        if (route->toPort == REPLICA_PORT &&
            m_streams[route->from * m_devices.size() + to].Advances(*route))
        {
            m_board.Note(route->from, to, now);
        }
        // This fails only if a program has taken its node's device down.
        if (write(m_devices[to].native_handle(), bytes.data(), bytes.size()) > 0 &&
            Timeline::Now() >= GlobalTime{})
        {
            ++m_record.packets;
            m_lag.Add(Timeline::Now(), now - Timeline::Now());
        }
    }

  private:
    static constexpr uint32_t BUFFER_BYTES = 1 << 16;

    void Await(NodeId node)
    {
        m_devices[node].async_wait(AsioDescriptor::wait_read, [this, node](const auto& error) {
            if (!error && Drain(node))
            {
                Await(node);
            }
        });
    }

    /**
     * Reads all that waits, before any delivery. So an emulator that has too much to do delivers
     * late, which is measured, and leaves no packet waiting in a device, which would not be.
     * False if the device is gone.
     */
    bool Drain(NodeId node)
    {
        constexpr int MOST_AT_ONCE = 4096;
        for (int packets = 0; packets < MOST_AT_ONCE; ++packets)
        {
            const ssize_t size =
                read(m_devices[node].native_handle(), m_buffer.data(), BUFFER_BYTES);
            if (size < 0)
            {
                return errno == EAGAIN || errno == EINTR;
            }
            Admit(node, {m_buffer.data(), static_cast<std::size_t>(size)});
        }
        return true;
    }

    void Admit(NodeId from, std::span<const uint8_t> bytes)
    {
        const std::optional<PacketRoute> route = RouteOf(bytes, m_scenario.protocol.nodes);
        if (route && route->from != from)
        {
            ++m_record.forged;
            return;
        }
        if (!route || route->to == NO_NODE || route->to == from)
        {
            ++m_record.unroutable;
            return;
        }
        const bool isReplicas = m_scenario.protocol.replicas &&
                                (route->toPort == REPLICA_PORT || route->fromPort == REPLICA_PORT);
        Timeline::At(m_loop.RealNow(),
                     [this,
                      from,
                      to = route->to,
                      packet = Create<Packet>(bytes.data(), static_cast<uint32_t>(bytes.size())),
                      isReplicas] { m_gate->Send(from, to, packet, isReplicas); });
    }

    const Scenario& m_scenario;
    RealTimeLoop& m_loop;
    ArrivalBoard& m_board;
    LagMeter& m_lag;
    EmulationRecord& m_record;
    PacketGate* m_gate = nullptr;
    std::vector<AsioDescriptor> m_devices;
    std::vector<StreamFollower> m_streams; ///< To the replicas' port, at from * n + to.
    std::vector<uint8_t> m_buffer = std::vector<uint8_t>(BUFFER_BYTES);
};

/// Calls `action` at `first`, and every `period` from then on.
void
RepeatFrom(GlobalTime first, Duration period, const std::function<void()>& action)
{
    Timeline::At(first, [first, period, &action] {
        action();
        RepeatFrom(first + period, period, action);
    });
}

void
ReportRestarts(const Scenario& scenario, const Observer& observer)
{
    for (const Restart& restart : RestartsOf(scenario))
    {
        for (const bool down : {true, false})
        {
            const Event event{down ? restart.at : restart.Back(),
                              restart.node,
                              WindowChanged{WindowKind::RESTART, down}};
            Timeline::At(event.time, [event, &observer] { observer.onEvent(event); });
        }
    }
}

void
HearKeeper(AsioDescriptor& socket, KeeperProcess& keeper)
{
    socket.async_wait(AsioDescriptor::wait_read, [&socket, &keeper](const auto& error) {
        if (!error && keeper.TakeNews())
        {
            HearKeeper(socket, keeper);
        }
    });
}

} // namespace

void
CarryPackets(const EmulationPlan& plan,
             KeeperProcess& keeper,
             ArrivalBoard& board,
             const Observer& observer,
             LagMeter& lag,
             EmulationRecord& record)
{
    const Scenario& scenario = plan.scenario;
    AttributeDefaults defaults;
    const SimulatorSession session(scenario.seed);
    RealTimeLoop loop(plan.Lead());
    const NodeContainer nodes(scenario.protocol.nodes);
    InstallNetwork(scenario, nodes, defaults, Callback<void>([] {}));

    const bool reportsEvents = !scenario.protocol.replicas && observer.onEvent;
    TunBridge bridge(scenario, loop, board, lag, record);
    PacketGate gate(
        scenario,
        nodes,
        [&bridge](NodeId to, Ptr<const Packet> packet) { bridge.Deliver(to, packet); },
        [&](const Window& window, bool open) {
            if (reportsEvents)
            {
                observer.onEvent({Timeline::Now(), NO_NODE, WindowChanged{window.kind, open}});
            }
        });
    bridge.Open(keeper.Devices(), gate);
    if (reportsEvents)
    {
        ReportRestarts(scenario, observer);
    }
    if (observer.onStart)
    {
        Timeline::At(GlobalTime{}, observer.onStart);
    }
    // The beat also sees a pause in which no packet was due, though some may have waited to be
    // read.
    const std::function<void()> beat = [&] {
        const GlobalTime now = Timeline::Now();
        if (now >= GlobalTime{})
        {
            lag.AddPause(now, loop.RealNow() - now);
        }
        WatchMemory();
        if (observer.onTick)
        {
            observer.onTick(std::max(now, GlobalTime{}));
        }
    };
    RepeatFrom(Timeline::Now(), Duration::Millis(1), beat);
    AsioDescriptor news(loop.Io(), dup(keeper.NewsDescriptor()));
    HearKeeper(news, keeper);

    const RealTimePriority priority;
    const std::chrono::nanoseconds lead(static_cast<int64_t>(plan.Lead().ns));
    const RunClock clock{std::chrono::steady_clock::now() + lead};
    record.timeZero = std::chrono::system_clock::now() + lead;
    keeper.Start(clock);
    loop.Start(clock);
    loop.RunUntil(plan.End(), [] {});
}

} // namespace ns3::fever
