#include "worker-pool.h"

#include "interrupt.h"

#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>

#include <algorithm>
#include <csignal>
#include <new>
#include <utility>

namespace ns3::fever
{
namespace
{

/// Raises this process's limit on open files, if it has no room for that many pipes.
void
AllowPipes(std::size_t count)
{
    constexpr rlim_t OTHER_FILES = 64;
    rlimit limit{};
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < count + OTHER_FILES)
    {
        limit.rlim_cur = std::min<rlim_t>(count + OTHER_FILES, limit.rlim_max);
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

void
SetWorkerSignals()
{
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    {
        std::signal(signal, SIG_IGN);
    }
    // Whatever started this program may have left the time limit's signal blocked or ignored.
    std::signal(SIGPROF, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
}

/// Real time would not do: it also passes while a process is suspended, or waits for a core.
void
LimitProcessorTime(double seconds)
{
    const auto micros = static_cast<int64_t>(seconds * 1e6);
    const itimerval limit{{}, {micros / 1'000'000, micros % 1'000'000}};
    setitimer(ITIMER_PROF, &limit, nullptr);
}

} // namespace

bool
TaskResult::TimedOut() const
{
    return end.signal == SIGPROF;
}

WorkerPool::WorkerPool(Options options)
    : m_options(std::move(options)),
      m_workers(std::max<uint64_t>(std::min<uint64_t>(m_options.jobs, m_options.tasks), 1)),
      m_shared(mmap(nullptr,
                    m_workers.size() * sizeof(Progress),
                    PROT_READ | PROT_WRITE,
                    MAP_SHARED | MAP_ANONYMOUS,
                    -1,
                    0))
{
    if (m_shared == MAP_FAILED)
    {
        throw std::bad_alloc();
    }
    AllowPipes(m_workers.size());
    for (Worker& worker : m_workers)
    {
        worker.task = m_firstUnassigned++;
    }
}

WorkerPool::~WorkerPool()
{
    munmap(m_shared, m_workers.size() * sizeof(Progress));
}

std::optional<TaskResult>
WorkerPool::Next(std::optional<uint64_t> wanted)
{
    for (Worker& worker : m_workers)
    {
        ThrowIfInterrupted();
        if (!worker.process && worker.task < m_options.tasks)
        {
            Start(worker);
        }
    }
    Worker* const ready = WaitForNews(wanted);
    ThrowIfInterrupted();
    return ready != nullptr ? std::optional(Collect(*ready)) : std::nullopt;
}

double
WorkerPool::PartlyDone() const
{
    double sum = 0;
    for (const Worker& worker : m_workers)
    {
        sum += ProgressOf(worker);
    }
    return sum;
}

void
WorkerPool::Start(Worker& worker)
{
    if (m_options.prepare)
    {
        m_options.prepare(worker.task);
    }
    const auto work = [&](const ReportingChild::Send& send) {
        SetWorkerSignals();
        const uint64_t end = m_options.reuseProcesses ? m_options.tasks : worker.task + 1;
        for (uint64_t task = worker.task; task < end; task += m_workers.size())
        {
            LimitProcessorTime(m_options.cpuSeconds);
            send(m_options.work(task, ProgressOf(worker)));
        }
    };
    worker.process =
        std::make_unique<ReportingChild>(m_options.failure, work, m_options.closeFiles);
}

/// A worker that has reported or died, or null if none does so in time.
WorkerPool::Worker*
WorkerPool::WaitForNews(std::optional<uint64_t> wanted)
{
    constexpr int PATIENCE_MS = 200;
    std::vector<pollfd> pipes;
    pipes.reserve(m_workers.size());
    for (const Worker& worker : m_workers)
    {
        const bool watched = worker.process && worker.task == wanted.value_or(worker.task);
        pipes.push_back({watched ? worker.process->Descriptor() : -1, POLLIN, 0});
    }
    poll(pipes.data(), pipes.size(), PATIENCE_MS);
    const auto ready =
        std::ranges::find_if(pipes, [](const pollfd& one) { return one.revents != 0; });
    return ready == pipes.end() ? nullptr : &m_workers[ready - pipes.begin()];
}

TaskResult
WorkerPool::Collect(Worker& worker)
{
    TaskResult result{worker.task, worker.process->Receive()};
    worker.task = m_options.reuseProcesses ? worker.task + m_workers.size() : m_firstUnassigned++;
    const bool goesOn = result.report && m_options.reuseProcesses && worker.task < m_options.tasks;
    if (!goesOn)
    {
        const ProcessEnd end = std::exchange(worker.process, nullptr)->Wait();
        result.end = result.report ? ProcessEnd{} : end;
        ProgressOf(worker) = 0;
    }
    return result;
}

WorkerPool::Progress&
WorkerPool::ProgressOf(const Worker& worker) const
{
    return static_cast<Progress*>(m_shared)[&worker - m_workers.data()];
}

} // namespace ns3::fever
