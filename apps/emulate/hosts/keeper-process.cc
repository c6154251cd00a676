#include "keeper-process.h"

#include "keeper.h"
#include "support/input-error.h"

#include <sys/resource.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The emulator holds several descriptors for each node, and a replica two for each peer.
void
AllowManyOpenFiles()
{
    rlimit limit{};
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 4096));
    setrlimit(RLIMIT_NOFILE, &limit);
}

} // namespace

KeeperProcess::KeeperProcess(const EmulationPlan& plan, const ArrivalBoard& board)
{
    AllowManyOpenFiles();
    const Isolation isolation = Isolation::Choose();
    m_process.emplace(
        StartFailure{"cannot make the namespaces for an emulation", RIGHTS_REMEDY},
        [&] {
            m_line.first.Close();
            RunKeeper(plan, board, isolation, m_line.second);
        },
        isolation.namespaces);
    m_line.second.Close();
    while (m_devices.size() < plan.scenario.protocol.nodes)
    {
        TakeNews();
    }
}

const std::vector<Descriptor>&
KeeperProcess::Devices() const
{
    return m_devices;
}

void
KeeperProcess::Start(const RunClock& clock) const
{
    m_line.first.SendClock(clock);
}

int
KeeperProcess::NewsDescriptor() const
{
    return m_line.first.Get();
}

bool
KeeperProcess::TakeNews()
{
    Descriptor attached;
    const std::optional<KeeperNews> news = m_line.first.Receive(attached);
    if (!news)
    {
        throw std::runtime_error(
            "the process that supervises the emulated nodes was killed, so the emulation stops");
    }
    switch (news->kind)
    {
    case KeeperNews::Kind::DEVICE:
        if (!attached.IsOpen())
        {
            throw std::runtime_error(
                "too many files are open; raise 'ulimit -n', or use fewer nodes");
        }
        m_devices.push_back(std::move(attached));
        break;
    case KeeperNews::Kind::PROGRAM_ENDED:
        m_programs.push_back(news->ToProgramRun());
        break;
    case KeeperNews::Kind::DONE:
        m_overflowed = news->overflowed;
        break;
    case KeeperNews::Kind::FAILED:
        throw std::runtime_error(news->text.data());
    case KeeperNews::Kind::BAD_INPUT:
        throw InputError(news->text.data());
    }
    return !m_overflowed;
}

void
KeeperProcess::Finish(EmulationRecord& record)
{
    while (!m_overflowed)
    {
        TakeNews();
    }
    m_process.reset();
    record.overflowed = *m_overflowed;
    record.programs = m_programs;
    std::ranges::sort(record.programs, [](const ProgramRun& a, const ProgramRun& b) {
        return std::tie(a.name, a.node, a.started) < std::tie(b.name, b.node, b.started);
    });
}

void
RequireMeansToEmulate(const TcpSettings& tcp)
{
    Scenario scenario;
    scenario.protocol.replicas = false;
    scenario.protocol.nodes = 2;
    scenario.network.tcp = tcp;
    const EmulationPlan plan{scenario};
    const ArrivalBoard board(scenario.protocol.nodes);
    const KeeperProcess trial(plan, board);
}

} // namespace ns3::fever
