#include "worker-pool.h"

#include "run/run-folder.h"
#include "scenario/scenario-file.h"
#include "stored/run-record.h"
#include "support/files/output-file.h"
#include "support/files/stored-text.h"
#include "support/process/child-process.h"
#include "support/process/interrupt.h"
#include "support/process/memory-guard.h"
#include "support/terminal.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstring>

namespace ns3::fever
{
namespace
{

/// Has a fresh child write its errors to the log, and end at SIGTERM or at the limit.
void
BecomeWorker(const std::filesystem::path& log, double timeLimit)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    std::signal(SIGPROF, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
    std::signal(SIGINT, SIG_IGN); // The parent ends it, so that Ctrl-C is no failure.
    std::signal(SIGHUP, SIG_IGN);
    dup2(open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666), STDERR_FILENO);
    // Among these is the lock on the sweep's folder, which must end with the parent.
    constexpr int MOST_OPEN = 64;
    for (int descriptor = STDERR_FILENO + 1; descriptor < MOST_OPEN; ++descriptor)
    {
        close(descriptor);
    }
    const auto micros = static_cast<int64_t>(timeLimit * 1e6);
    const itimerval limit{{}, {micros / 1'000'000, micros % 1'000'000}};
    // CPU time, since real time also passes while a sweep is suspended or waits for a core.
    setitimer(ITIMER_PROF, &limit, nullptr);
}

RunRecord
FailureOf(const ProcessEnd& end, const std::filesystem::path& log, double timeLimit)
{
    if (end.signal == SIGPROF)
    {
        const Duration limit = Duration::Micros(static_cast<int64_t>(timeLimit * 1e6));
        return {"timeout", "it passed the limit of " + Describe(limit) + " of CPU time", timeLimit};
    }
    if (end.exitStatus == CHILD_OUT_OF_MEMORY)
    {
        return {"failed", "it ran out of memory; try fewer --jobs or fewer nodes"};
    }
    const std::string said = StoredText(log);
    std::string error = Printable(said.substr(0, std::min<std::size_t>(said.find('\n'), 300)));
    if (end.signal != 0)
    {
        error = "it ended by the signal " + Quoted(strsignal(end.signal)) +
                (end.signal == SIGKILL ? ", as when memory runs out" : "") +
                (error.empty() ? "" : ": " + error);
    }
    return {"failed", error};
}

class WorkerPool
{
  public:
    using ScenarioOf = std::function<std::string(std::size_t)>;

    WorkerPool(const std::filesystem::path& folder, const Sweep& sweep, std::size_t jobs)
        : m_folder(folder),
          m_sweep(sweep),
          m_slots(jobs),
          m_shared(mmap(nullptr,
                        jobs * sizeof(std::atomic<double>),
                        PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS,
                        -1,
                        0))
    {
        if (m_shared == MAP_FAILED)
        {
            throw std::bad_alloc();
        }
        sigemptyset(&m_childEnded);
        sigaddset(&m_childEnded, SIGCHLD);
        sigprocmask(SIG_BLOCK, &m_childEnded, nullptr);
    }

    ~WorkerPool()
    {
        for (Slot& slot : m_slots)
        {
            if (slot.process)
            {
                slot.process.reset();
                std::error_code ignored;
                if (!std::filesystem::exists(FolderOf(slot) / "summary.json", ignored))
                {
                    std::filesystem::remove_all(FolderOf(slot), ignored);
                }
            }
        }
        sigprocmask(SIG_UNBLOCK, &m_childEnded, nullptr);
        munmap(m_shared, m_slots.size() * sizeof(std::atomic<double>));
    }

    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;

    void Run(const std::vector<std::size_t>& runs, const ScenarioOf& scenarioOf)
    {
        ProgressBar bar;
        for (std::size_t next = 0; m_ended < runs.size();)
        {
            double partly = 0;
            for (Slot& slot : m_slots)
            {
                ThrowIfInterrupted();
                Reap(slot, scenarioOf);
                if (!slot.process && next < runs.size())
                {
                    Start(slot, runs[next++], scenarioOf);
                }
                partly += ProgressOf(slot);
            }
            if (bar.IsDue())
            {
                bar.Show((static_cast<double>(m_ended) + partly) / static_cast<double>(runs.size()),
                         std::to_string(m_ended) + " of " + CountOf(runs.size(), "run") +
                             (m_failed > 0 ? ", " + std::to_string(m_failed) + " failed" : ""));
            }
            if (const timespec pause{0, 200'000'000}; m_ended < runs.size())
            {
                sigtimedwait(&m_childEnded, nullptr, &pause);
            }
        }
    }

  private:
    struct Slot
    {
        std::unique_ptr<ChildProcess> process;
        std::size_t run = 0;
    };

    std::filesystem::path FolderOf(const Slot& slot) const
    {
        return m_folder / m_sweep.FolderOf(slot.run);
    }

    /// How far the slot's run has come. Its process writes this, and the parent reads it.
    std::atomic<double>& ProgressOf(const Slot& slot) const
    {
        return static_cast<std::atomic<double>*>(m_shared)[&slot - m_slots.data()];
    }

    Scenario ScenarioFor(const Slot& slot, const ScenarioOf& scenarioOf) const
    {
        Scenario scenario =
            ReadScenario(ScenarioSource::FromText(scenarioOf(m_sweep.PointOf(slot.run))));
        scenario.seed = m_sweep.SeedOf(slot.run);
        return scenario;
    }

    void Start(Slot& slot, std::size_t run, const ScenarioOf& scenarioOf)
    {
        slot.run = run;
        std::filesystem::remove_all(FolderOf(slot));
        std::filesystem::create_directories(FolderOf(slot));
        const StartFailure failure{"cannot start a run", "try fewer --jobs"};
        slot.process = std::make_unique<ChildProcess>(failure, [&] {
            BecomeWorker(FolderOf(slot) / "log.txt", m_sweep.timeLimit);
            const Scenario scenario = ScenarioFor(slot, scenarioOf);
            std::atomic<double>& progress = ProgressOf(slot);
            RunIntoFolder(scenario, FolderOf(slot), [&](GlobalTime now) {
                progress =
                    std::max(progress.load(), now.InSeconds() / scenario.duration.InSeconds());
            });
        });
    }

    void Reap(Slot& slot, const ScenarioOf& scenarioOf)
    {
        const std::optional<ProcessEnd> end = slot.process ? slot.process->Poll() : std::nullopt;
        if (!end)
        {
            return;
        }
        slot.process.reset();
        ProgressOf(slot) = 0;
        ++m_ended;
        const std::filesystem::path folder = FolderOf(slot);
        const RunRecord failure = FailureOf(*end, folder / "log.txt", m_sweep.timeLimit);
        if (StoredText(folder / "log.txt").empty())
        {
            std::filesystem::remove(folder / "log.txt");
        }
        if (std::filesystem::exists(folder / "summary.json"))
        {
            return;
        }
        ++m_failed;
        for (const auto& file : std::filesystem::directory_iterator(folder))
        {
            if (file.path().extension() == ".partial")
            {
                std::filesystem::remove(file.path());
            }
        }
        ThrowIfInterrupted(); // A signal to the whole group is not the run's failure.
        WriteWholeFile(folder / "scenario.toml", WriteScenario(ScenarioFor(slot, scenarioOf)));
        RecordFailure(folder, failure);
    }

    const std::filesystem::path& m_folder;
    const Sweep& m_sweep;
    std::vector<Slot> m_slots;
    void* m_shared;
    sigset_t m_childEnded{};
    std::size_t m_ended = 0;
    std::size_t m_failed = 0;
};

} // namespace

void
RunLocally(const std::filesystem::path& folder,
           const Sweep& sweep,
           const std::vector<std::size_t>& runs,
           std::size_t jobs,
           const std::function<std::string(std::size_t point)>& scenarioOf)
{
    if (!runs.empty())
    {
        WorkerPool(folder, sweep, std::min(jobs, runs.size())).Run(runs, scenarioOf);
    }
}

} // namespace ns3::fever
