#include "judge-apart.h"

#include "referee.h"
#include "support/input-error.h"
#include "support/json/own-json.h"
#include "support/process/memory-guard.h"
#include "support/process/worker-pool.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstring>

namespace ns3::fever
{
namespace
{

using TrialOf = std::function<Trial(uint64_t)>;

/// Of processor time. Most trials take milliseconds.
constexpr int TRIAL_LIMIT_SECONDS = 600;

Json
Pack(const Outcome& outcome)
{
    Json json{{"counts", outcome.counts},
              {"approaches", outcome.approaches},
              {"chain", outcome.chain}};
    if (const std::optional<Failure>& failure = outcome.failure)
    {
        const Int128 ns = failure->time.ns;
        json["failure"] = {failure->check,
                           failure->detail,
                           static_cast<int64_t>(ns >> 64),
                           static_cast<uint64_t>(ns)};
    }
    return json;
}

Outcome
Unpack(const Json& json)
{
    Outcome outcome;
    json.at("counts").get_to(outcome.counts);
    json.at("approaches").get_to(outcome.approaches);
    json.at("chain").get_to(outcome.chain);
    if (json.contains("failure"))
    {
        const Json& failure = json["failure"];
        const Int128 ns = Int128{failure[2].get<int64_t>()} << 64 | failure[3].get<uint64_t>();
        outcome.failure = {failure[0].get<std::string>(),
                           GlobalTime::At(Duration::Nanos(ns)),
                           failure[1].get<std::string>()};
    }
    return outcome;
}

Outcome
Crash(const std::string& detail)
{
    return {Failure{"crash", GlobalTime{}, detail}};
}

/// A packed outcome, or the text of an InputError.
Json
JudgeInChild(const TrialOf& trialOf, uint64_t run) noexcept
{
    try
    {
        return Pack(Judge(trialOf(run)));
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    catch (const std::bad_alloc&)
    {
        _exit(CHILD_OUT_OF_MEMORY);
    }
    catch (const std::exception& error)
    {
        return Pack(Crash(std::string("it threw: ") + error.what()));
    }
}

std::string
CauseOfDeath(const TaskResult& result)
{
    if (result.TimedOut())
    {
        return fmt::format("it had not ended after {} s of processor time", TRIAL_LIMIT_SECONDS);
    }
    return result.end.signal == 0
               ? fmt::format("its process exited with status {}", result.end.exitStatus)
               : fmt::format("its process ended by a signal: {}", strsignal(result.end.signal));
}

/// If the trial's process died, that is its outcome.
Outcome
OutcomeOfTask(const TaskResult& result)
{
    if (!result.report)
    {
        if (result.end.exitStatus == CHILD_OUT_OF_MEMORY)
        {
            throw std::bad_alloc(); // The machine's limit is no counterexample.
        }
        return Crash(CauseOfDeath(result));
    }
    const Json json = Json::parse(*result.report);
    if (json.is_string())
    {
        throw InputError(json.get<std::string>());
    }
    return Unpack(json);
}

} // namespace

void
JudgeAll(uint64_t count,
         std::size_t jobs,
         const std::function<Trial(uint64_t run)>& trialOf,
         const std::function<bool(uint64_t run, const Outcome&)>& take)
{
    // Trials are numbered from 1, and the pool's tasks from 0.
    WorkerPool pool({.tasks = count,
                     .jobs = jobs,
                     .reuseProcesses = true,
                     .cpuSeconds = TRIAL_LIMIT_SECONDS,
                     .failure = {"cannot start a worker", "try fewer --jobs"},
                     .work = [&trialOf](uint64_t task, WorkerPool::Progress& /*progress*/) {
                         return JsonText(JudgeInChild(trialOf, task + 1));
                     }});
    for (uint64_t task = 0; task < count;)
    {
        if (const std::optional<TaskResult> result = pool.Next(task))
        {
            if (!take(task + 1, OutcomeOfTask(*result)))
            {
                return;
            }
            ++task;
        }
    }
}

Outcome
JudgeApart(const Trial& trial)
{
    Outcome only;
    JudgeAll(
        1,
        1,
        [&trial](uint64_t /*run*/) { return trial; },
        [&only](uint64_t /*run*/, const Outcome& outcome) {
            only = outcome;
            return true;
        });
    return only;
}

} // namespace ns3::fever
