#include "keeper.h"

#include "emulate/programs/program-launch.h"
#include "emulate/replica/real-replica.h"
#include "node-namespace.h"
#include "run/clock-setup.h"
#include "run/testbed.h"
#include "support/input-error.h"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

namespace ns3::fever
{
namespace
{

sigset_t
ChildSignal()
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    return signals;
}

/// Starts and kills the nodes' processes on time.
class Supervisor
{
  public:
    Supervisor(const ReplicaKit& kit,
               const std::vector<NodeNamespace>& hosts,
               const KeeperLine& line)
        : m_kit(kit),
          m_scenario(kit.plan.scenario),
          m_hosts(hosts),
          m_line(line)
    {
    }

    void Run()
    {
        const sigset_t signals = ChildSignal();
        sigprocmask(SIG_BLOCK, &signals, nullptr);
        for (const Life& life : m_kit.plan.Lives())
        {
            Plan(life);
        }
        for (const auto& [when, action] : m_agenda)
        {
            ReapUntil(when.first, [] { return false; });
            action();
        }
        ReapUntil(m_kit.plan.End(), [] { return false; });
        KeeperNews done = KeeperNews::Of(KeeperNews::Kind::DONE);
        for (const NodeNamespace& host : m_hosts)
        {
            done.overflowed += host.Overflows();
        }
        EndRun();
        m_line.Send(done);
    }

  private:
    /// At one moment, nodes go down before any comes back.
    enum Order
    {
        GOING_DOWN,
        BOOTING,
        STARTING_PROGRAMS,
    };

    /// A replica, or a run of a program.
    struct Child
    {
        const ProcessSettings* program; ///< Null for a replica.
        ProgramRun run;
    };

    void Plan(const Life& life)
    {
        const bool isFirst = life.from == GlobalTime{};
        m_agenda.emplace(
            std::pair(isFirst ? GlobalTime::At(-m_kit.plan.Lead()) : life.from, BOOTING),
            [this, life] { Boot(life); });
        for (const ProcessSettings& program : m_scenario.processes)
        {
            if (program.start < life.until && std::ranges::count(program.nodes, life.node) > 0)
            {
                m_agenda.emplace(std::pair(std::max(program.start, life.from), STARTING_PROGRAMS),
                                 [this, &program, life] { StartProgram(program, life.node); });
            }
        }
        if (life.until < m_kit.plan.End())
        {
            m_agenda.emplace(std::pair(life.until, GOING_DOWN),
                             [this, life] { TakeDown(life.node); });
        }
    }

    void Boot(const Life& life)
    {
        ReapUntil(GlobalTime::Never(), [this, &life] {
            return std::ranges::none_of(m_children, [&life](const auto& child) {
                return child.second.run.node == life.node;
            });
        });
        if (!m_scenario.processes.empty())
        {
            if (life.emptyDisk)
            {
                std::filesystem::remove_all(m_kit.plan.FolderOf(life.node));
            }
            std::filesystem::create_directory(m_kit.plan.FolderOf(life.node));
        }
        if (m_scenario.protocol.replicas)
        {
            Start(nullptr, life.node, [this, &life] {
                prctl(PR_SET_NAME, "fever-replica");
                RunReplica(m_kit, life);
            });
        }
    }

    void StartProgram(const ProcessSettings& program, NodeId node)
    {
        if (m_finished.contains({&program, node}))
        {
            return;
        }
        const GlobalTime now = m_kit.clock.Now();
        Start(&program, node, [&] {
            // Only the child's copy of the clock moves on.
            BecomeProgram(m_kit.plan,
                          program,
                          node,
                          ProgramClockAt(*NodeClock::Of(m_kit.nodes.Get(node)), now));
        });
    }

    void Start(const ProcessSettings* program, NodeId node, const std::function<void()>& work)
    {
        const GlobalTime now = m_kit.clock.Now();
        const pid_t child = StartChild([&] {
            const sigset_t signals = ChildSignal();
            sigprocmask(SIG_UNBLOCK, &signals, nullptr);
            setpgid(0, 0);
            m_hosts[node].Enter();
            close_range(STDERR_FILENO + 1, ~0U, 0);
            work();
        });
        if (child < 0)
        {
            StartFailure{"cannot start a process", "use fewer nodes"}.Throw();
        }
        setpgid(child, child); // Whichever of the two comes first.
        m_children[child] = {program, {program != nullptr ? program->name : "", node, now}};
    }

    void TakeDown(NodeId node)
    {
        for (auto& [id, child] : m_children)
        {
            if (child.run.node == node)
            {
                child.run.endedBy = ProgramRun::Ending::RESTART;
                kill(-id, SIGKILL);
            }
        }
        if (!m_scenario.processes.empty())
        {
            m_hosts[node].KillAllInside(); // A program may have left a daemon.
        }
    }

    /// Programs are asked to end, and then killed. Replicas end by themselves.
    void EndRun()
    {
        for (const auto& [signal, patience] :
             {std::pair{SIGTERM, Duration::Secs(2)}, std::pair{SIGKILL, Duration::Secs(20)}})
        {
            for (auto& [id, child] : m_children)
            {
                if (child.program != nullptr && child.run.endedBy != ProgramRun::Ending::RESTART)
                {
                    child.run.endedBy = ProgramRun::Ending::END_OF_RUN;
                    kill(-id, signal);
                }
            }
            ReapUntil(m_kit.clock.Now() + patience, [this] { return m_children.empty(); });
        }
        if (!m_children.empty())
        {
            throw std::runtime_error(fmt::format("a process of node {} hangs, or has been stopped",
                                                 m_children.begin()->second.run.node));
        }
    }

    /// Sees to the children that end, until `time` or until `isDone`.
    void ReapUntil(GlobalTime time, const std::function<bool()>& isDone)
    {
        const sigset_t signals = ChildSignal();
        for (;;)
        {
            int status = 0;
            for (pid_t id = 0; (id = waitpid(-1, &status, WNOHANG)) > 0;)
            {
                // The keeper also inherits every process whose parent has ended.
                if (auto child = m_children.extract(id))
                {
                    OnEnded(child.mapped(), ProcessEndOf(status));
                }
            }
            const Duration left = std::min(time - m_kit.clock.Now(), Duration::Millis(999));
            if (left <= Duration{} || isDone())
            {
                return;
            }
            const timespec wait{0, static_cast<long>(left.ns)};
            sigtimedwait(&signals, nullptr, &wait);
        }
    }

    void OnEnded(Child& child, const ProcessEnd& end)
    {
        ProgramRun& run = child.run;
        run.ended = m_kit.clock.Now();
        run.end = end;
        if (child.program != nullptr)
        {
            if (run.endedBy == ProgramRun::Ending::ITSELF)
            {
                m_finished.emplace(child.program, run.node);
            }
            m_line.Send(KeeperNews::Of(run));
        }
        else if (!end.Succeeded() &&
                 (run.endedBy != ProgramRun::Ending::RESTART || end.signal != SIGKILL))
        {
            run.endedBy = ProgramRun::Ending::ITSELF;
            throw std::runtime_error(
                fmt::format("at {}, the replica of node {} {}, so the emulation "
                            "stops. To kill a replica, use [[restart]]",
                            Describe(run.ended),
                            run.node,
                            run.InWords()));
        }
    }

    const ReplicaKit& m_kit;
    const Scenario& m_scenario;
    const std::vector<NodeNamespace>& m_hosts;
    const KeeperLine& m_line;
    std::multimap<std::pair<GlobalTime, Order>, std::function<void()>> m_agenda;
    std::map<pid_t, Child> m_children;
    /// The programs that ended by themselves. A restart does not run them again.
    std::set<std::pair<const ProcessSettings*, NodeId>> m_finished;
};

void
Keep(const EmulationPlan& plan, const ArrivalBoard& board, const KeeperLine& line)
{
    const Scenario& scenario = plan.scenario;
    std::vector<NodeNamespace> hosts;
    for (NodeId node = 0; node < scenario.protocol.nodes; ++node)
    {
        hosts.emplace_back(node, scenario.network.tcp);
    }
    const SimulatorSession session(scenario.seed);
    const NodeContainer nodes(scenario.protocol.nodes);
    InstallClocks(scenario, plan.faults, nodes);
    ReplicaBuilder builder = BuilderFor(scenario);
    for (const NodeNamespace& host : hosts)
    {
        line.Send(KeeperNews::Of(KeeperNews::Kind::DEVICE), host.Device());
    }
    if (const std::optional<RunClock> clock = line.ReceiveClock())
    {
        const ReplicaKit kit{plan, board, nodes, builder, *clock};
        Supervisor(kit, hosts, line).Run();
    }
}

} // namespace

void
RunKeeper(const EmulationPlan& plan,
          const ArrivalBoard& board,
          const Isolation& isolation,
          const KeeperLine& line)
{
    try
    {
        prctl(PR_SET_NAME, "fever-keeper");
        setsid(); // Ctrl-C is for the emulator, which then ends the keeper.
        for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        {
            std::signal(signal, SIG_DFL);
        }
        isolation.Enter(plan.disks.parent_path());
        Keep(plan, board, line);
    }
    catch (const InputError& error)
    {
        line.Send(KeeperNews::Of(KeeperNews::Kind::BAD_INPUT, error.what()));
    }
    catch (const std::runtime_error& error)
    {
        line.Send(KeeperNews::Of(KeeperNews::Kind::FAILED, error.what()));
    }
}

} // namespace ns3::fever
