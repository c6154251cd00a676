#pragma once

#include "reporting-child.h"

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// What became of one task of a WorkerPool.
struct TaskResult
{
    uint64_t task = 0;
    /// What the task returned. Null if its process ended first, in which case `end` says how.
    std::optional<std::string> report;
    ProcessEnd end;

    bool TimedOut() const;
};

/**
 * Does numbered tasks in child processes, several at a time. A task that crashes, or passes its
 * time limit, takes no other task with it.
 *
 * The workers ignore SIGINT, SIGTERM and SIGHUP, so that Ctrl-C is not taken for a task's failure.
 * They end when the pool does, or this process.
 */
class WorkerPool
{
  public:
    /// How far a task has come, from 0 to 1. Its worker writes this, and the pool's owner reads it.
    using Progress = std::atomic<double>;

    struct Options
    {
        uint64_t tasks = 0; ///< They are numbered from 0.
        std::size_t jobs = 1;
        /// False gives each task a fresh process. True has each process do every `jobs`th task,
        /// which spares the cost of starting processes if tasks are short.
        bool reuseProcesses = false;
        double cpuSeconds = 0;   ///< The time limit of each task; 0 is none.
        bool closeFiles = false; ///< See ReportingChild.
        StartFailure failure;
        /// Called in this process, if it is set, before a process is started for the task.
        std::function<void(uint64_t task)> prepare;
        /// Called in a worker. It returns the task's report.
        std::function<std::string(uint64_t task, Progress& progress)> work;
    };

    explicit WorkerPool(Options options);
    ~WorkerPool();
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;

    /**
     * Starts what workers it can, and gives the result of a task that has ended; or null, if none
     * ends within a fifth of a second. May throw Interrupted.
     *
     * To get results in order, name each task in turn as `wanted`. Reused processes then run ahead
     * as far as their pipes hold, so one slow task does not idle the others.
     */
    std::optional<TaskResult> Next(std::optional<uint64_t> wanted = std::nullopt);

    /// The sum of the progress of the tasks that are running.
    double PartlyDone() const;

  private:
    struct Worker
    {
        std::unique_ptr<ReportingChild> process;
        uint64_t task = 0; ///< The next that it will report on; beyond the last, if none is left.
    };

    void Start(Worker& worker);
    Worker* WaitForNews(std::optional<uint64_t> wanted);
    TaskResult Collect(Worker& worker);
    Progress& ProgressOf(const Worker& worker) const;

    Options m_options;
    std::vector<Worker> m_workers;
    uint64_t m_firstUnassigned = 0;
    void* m_shared; ///< Each worker's Progress, in memory that the processes share.
};

} // namespace ns3::fever
