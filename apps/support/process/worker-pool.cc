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
}

WorkerPool::~WorkerPool()
{
    munmap(m_shared, m_workers.size() * sizeof(Progress));
}

std::optional<TaskResult>
WorkerPool::Next(uint64_t lastWanted)
{
    StartIdleWorkers(lastWanted);
    Worker* const worker = WaitForNews();
    ThrowIfInterrupted();
    return worker != nullptr ? std::optional(Collect(*worker)) : std::nullopt;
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
WorkerPool::StartIdleWorkers(uint64_t lastWanted)
{
    for (Worker& worker : m_workers)
    {
        ThrowIfInterrupted();
        if (worker.next == worker.end && m_firstUnassigned < m_options.tasks &&
            m_firstUnassigned <= lastWanted)
        {
            // The shares shrink towards the end, so that the workers finish together.
            const uint64_t share =
                (m_options.tasks - m_firstUnassigned) / (2 * m_workers.size() - 1);
            worker.next = m_firstUnassigned;
            worker.end = worker.next + std::clamp<uint64_t>(share, 1, m_options.tasksPerProcess);
            m_firstUnassigned = worker.end;
        }
        // This also replaces a process that died with tasks left.
        if (!worker.process && worker.next < worker.end)
        {
            Start(worker);
        }
    }
}

void
WorkerPool::Start(Worker& worker)
{
    for (uint64_t task = worker.next; task < worker.end && m_options.prepare; ++task)
    {
        m_options.prepare(task);
    }
    const auto work = [&](const ReportingChild::Send& send) {
        SetWorkerSignals();
        for (uint64_t task = worker.next; task < worker.end; ++task)
        {
            LimitProcessorTime(m_options.cpuSeconds);
            send(m_options.work(task, ProgressOf(worker)));
        }
    };
    worker.process = std::make_unique<ReportingChild>(m_options.failure, work);
}

/// Of the workers that have reported or died, the one with the earliest task. Null if there is
/// none.
WorkerPool::Worker*
WorkerPool::WaitForNews()
{
    constexpr int PATIENCE_MS = 200;
    std::vector<pollfd> pipes;
    pipes.reserve(m_workers.size());
    for (const Worker& worker : m_workers)
    {
        pipes.push_back({worker.process ? worker.process->Descriptor() : -1, POLLIN, 0});
    }
    poll(pipes.data(), pipes.size(), PATIENCE_MS);
    Worker* earliest = nullptr;
    for (std::size_t i = 0; i < pipes.size(); ++i)
    {
        if (pipes[i].revents != 0 && (earliest == nullptr || m_workers[i].next < earliest->next))
        {
            earliest = &m_workers[i];
        }
    }
    return earliest;
}

TaskResult
WorkerPool::Collect(Worker& worker)
{
    TaskResult result{worker.next++, worker.process->Receive()};
    if (!result.report)
    {
        result.end = worker.process->Wait();
    }
    else if (worker.next == worker.end)
    {
        worker.process->Wait();
    }
    else
    {
        return result; // Its process has gone on to the next task.
    }
    worker.process.reset();
    ProgressOf(worker) = 0;
    return result;
}

WorkerPool::Progress&
WorkerPool::ProgressOf(const Worker& worker) const
{
    return static_cast<Progress*>(m_shared)[&worker - m_workers.data()];
}

} // namespace ns3::fever
