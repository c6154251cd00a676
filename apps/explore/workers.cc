#include "workers.h"

#include "referee.h"
#include "support/input-error.h"
#include "support/json/own-json.h"
#include "support/process/memory-guard.h"
#include "support/process/reporting-child.h"

#include <nlohmann/json.hpp>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <memory>
#include <utility>

namespace ns3::fever
{
namespace
{

using TrialOf = std::function<Trial(uint64_t)>;

/// Of processor time. Most trials take milliseconds.
constexpr time_t TRIAL_LIMIT_SECONDS = 600;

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
    const itimerval limit{{}, {TRIAL_LIMIT_SECONDS, 0}};
    setitimer(ITIMER_VIRTUAL, &limit, nullptr);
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
CauseOfDeath(const ProcessEnd& end)
{
    if (end.signal == 0)
    {
        return "its process exited with status " + std::to_string(end.exitStatus);
    }
    return end.signal == SIGVTALRM
               ? "it had not ended after " + std::to_string(TRIAL_LIMIT_SECONDS) +
                     " s of processor time"
               : std::string("its process ended by a signal: ") + strsignal(end.signal);
}

using Worker = std::unique_ptr<ReportingChild>;

/// It judges every `stride`th trial, and reports on each.
Worker
StartWorker(uint64_t first, uint64_t last, uint64_t stride, const TrialOf& trialOf)
{
    const StartFailure failure{"cannot start a worker", "try fewer --jobs"};
    return std::make_unique<ReportingChild>(failure, [&](const ReportingChild::Send& send) {
        // The parent ends it, so that a signal to the whole group is no trial's crash.
        for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        {
            std::signal(signal, SIG_IGN);
        }
        for (uint64_t run = first; run <= last; run += stride)
        {
            send(JudgeInChild(trialOf, run).dump(-1, ' ', false, Json::error_handler_t::replace));
        }
    });
}

/// If the worker has died, that is the outcome, and `worker` is left null.
Outcome
NextOutcome(Worker& worker)
{
    const std::optional<std::string> report = worker->Receive();
    if (!report)
    {
        const ProcessEnd end = std::exchange(worker, nullptr)->Wait();
        if (end.exitStatus == CHILD_OUT_OF_MEMORY)
        {
            throw std::bad_alloc(); // The machine's limit is no counterexample.
        }
        return Crash(CauseOfDeath(end));
    }
    const Json json = Json::parse(*report);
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
    std::vector<Worker> workers;
    for (uint64_t run = 1; run <= std::min<uint64_t>(jobs, count); ++run)
    {
        workers.push_back(StartWorker(run, count, jobs, trialOf));
    }
    // Each runs ahead as far as its pipe holds, so one slow trial does not idle the others.
    for (uint64_t run = 1; run <= count; ++run)
    {
        Worker& worker = workers[(run - 1) % jobs];
        if (!worker)
        {
            worker = StartWorker(run, count, jobs, trialOf);
        }
        if (!take(run, NextOutcome(worker)))
        {
            return;
        }
    }
}

Outcome
JudgeApart(const Trial& trial)
{
    Worker worker = StartWorker(1, 1, 1, [&trial](uint64_t /*run*/) { return trial; });
    return NextOutcome(worker);
}

} // namespace ns3::fever
