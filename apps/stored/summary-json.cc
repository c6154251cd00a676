#include "summary-json.h"

#include "support/json/own-json.h"
#include "versions.h"

#include "ns3/fever-monitor.h"

#include <fmt/chrono.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::fever
{
namespace
{

Json
SecondsOrNull(const std::optional<Duration>& duration)
{
    return duration ? Json(duration->InSeconds()) : Json();
}

/// Marks a string that holds numbers, and is written without its quotes. No other text in a
/// summary has a control character.
constexpr char RAW_NUMBER = '\1';

/// A time with all its digits. A double holds nanoseconds for only some days, and the JSON library
/// has no wider type.
Json
ExactJson(Duration duration)
{
    return duration < Duration::Days(10) ? Json(duration.InSeconds())
                                         : Json(RAW_NUMBER + ExactSeconds(duration));
}

std::string
UnquoteRawNumbers(const std::string& text)
{
    constexpr std::string_view OPENING = R"("\u0001)";
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = text.find(OPENING); at != std::string::npos;
         at = text.find(OPENING, done))
    {
        const std::size_t digits = at + OPENING.size();
        const std::size_t end = text.find('"', digits);
        result.append(text, done, at - done).append(text, digits, end - digits);
        done = end + 1;
    }
    return result.append(text, done);
}

Json
RecoveryJson(const Recovery& recovery)
{
    // A count "up to the QC" is no number if the QC never came.
    const auto upToQc = [&recovery](uint64_t count) {
        return recovery.latency ? Json(count) : Json();
    };
    return {{"gst", ExactJson(recovery.gst.SinceZero())},
            {"interval", recovery.interval.InSeconds()},
            {"gap", SecondsOrNull(recovery.gap)},
            {"latency", SecondsOrNull(recovery.latency)},
            {"commit_latency", SecondsOrNull(recovery.commitLatency)},
            {"words", upToQc(recovery.words)},
            {"words_after_2delta", upToQc(recovery.wordsAfter2Delta)},
            {"pacemaker_messages", upToQc(recovery.pacemakerMessages)},
            {"faulty_leaders", recovery.faultyLeaders},
            {"latency_bound", recovery.bounded ? Json(recovery.latencyBound.InSeconds()) : Json()},
            {"word_bound", recovery.bounded ? Json(recovery.wordBound) : Json()},
            {"kept_going", recovery.keptGoing},
            {"catch_up", SecondsOrNull(recovery.catchUp)}};
}

Json
CheckJson(const Summary& summary, const Check& check)
{
    Json json{{"status", NameOf(check.verdict.status)},
              {"kind", check.guarantee ? "guarantee" : "assumption"}};
    if (check.verdict.status == Status::VIOLATED)
    {
        json["time"] = ExactJson(check.verdict.time.SinceZero());
        if (check.guarantee)
        {
            json["broken_assumptions"] = summary.Excuses(check);
        }
    }
    if (check.foreign)
    {
        json["other_pacemakers"] = true;
    }
    json["detail"] = check.verdict.detail;
    return json;
}

Json
LatencyJson(const std::optional<Percentiles>& latency)
{
    if (!latency)
    {
        return {{"p50", nullptr}, {"p99", nullptr}, {"max", nullptr}};
    }
    return {{"p50", latency->p50.InSeconds()},
            {"p99", latency->p99.InSeconds()},
            {"max", latency->max.InSeconds()}};
}

/// Null under `saturate`, where no transaction has a time of arrival.
Json
TxLatencyJson(const Summary& summary)
{
    if (!summary.backlog)
    {
        return {};
    }
    const auto seconds = [&summary](Duration TransactionLatency::*figure) {
        return summary.txLatency ? Json((*summary.txLatency.*figure).InSeconds()) : Json();
    };
    return {{"mean", seconds(&TransactionLatency::mean)},
            {"p50", seconds(&TransactionLatency::p50)},
            {"p99", seconds(&TransactionLatency::p99)},
            {"max", seconds(&TransactionLatency::max)}};
}

/// On one line, where the library would take 101.
Json
PercentilesJson(const std::vector<Duration>& percentiles)
{
    std::string list;
    for (const Duration value : percentiles)
    {
        list += (list.empty() ? "" : ", ") + ExactSeconds(value);
    }
    return RAW_NUMBER + ("[" + list + "]");
}

/// What a user of the chain sees.
Json
ChainJson(const Summary& summary)
{
    const std::optional<Backlog>& backlog = summary.backlog;
    const std::optional<LowestHeight>& lowest = summary.lowestHeight;
    const std::optional<Duration>& needed = summary.outcome.durationNeeded;
    return {
        {"tx_latency", TxLatencyJson(summary)},
        {"latency_understated", backlog ? Json(backlog->flattersLatency) : Json()},
        {"backlog", backlog ? Json(RAW_NUMBER + ToString(backlog->transactions)) : Json()},
        {"backlog_age", backlog ? SecondsOrNull(backlog->oldest) : Json()},
        {"longest_stall", ExactJson(summary.longestStall)},
        {"longest_stall_from", ExactJson(summary.longestStallFrom.SinceZero())},
        {"last_commit", summary.lastCommit ? ExactJson(summary.lastCommit->SinceZero()) : Json()},
        {"lowest_height", lowest ? Json(lowest->height) : Json()},
        {"lowest_node", lowest ? Json(lowest->node) : Json()},
        {"duration_needed", needed ? ExactJson(*needed) : Json()}};
}

Json
LateMessageJson(const LateMessage& message)
{
    Json json{{"from", message.from},
              {"to", message.to},
              {"type", message.type},
              {"sent", ExactJson(message.sent.SinceZero())},
              {"arrived", ExactJson(message.arrived.SinceZero())},
              {"allowed", (message.due - message.sent).InSeconds()}};
    for (const LateMessage::Part& part : message.Parts())
    {
        json["parts"][part.key] = part.time.InSeconds();
    }
    return json;
}

Json
ProgramJson(const ProgramRun& run)
{
    constexpr std::array ENDINGS{"itself", "restart", "end-of-run"};
    const bool exited = run.end.signal == 0;
    return {{"name", run.name},
            {"node", run.node},
            {"log", std::string(PROCESS_LOGS) + "/" + LogNameOf(run.name, run.node)},
            {"started", run.started.InSeconds()},
            {"ended", run.ended.InSeconds()},
            {"ended_by", ENDINGS.at(static_cast<std::size_t>(run.endedBy))},
            {"exit_status", exited ? Json(run.end.exitStatus) : Json()},
            {"signal", exited ? Json() : Json(run.end.signal)},
            {"detail", run.InWords()}};
}

/// In UTC, to the microsecond.
std::string
DateOf(std::chrono::system_clock::time_point time)
{
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    return fmt::format("{:%FT%T}.{:06}Z",
                       fmt::gmtime(std::chrono::system_clock::to_time_t(whole)),
                       (time - whole) / std::chrono::microseconds(1));
}

/// Without replicas there is no chain, so its figures are null, and not 0.
void
BlankChainFigures(Json& summary)
{
    static const std::set<std::string> kept{"format",
                                            "nodes",
                                            "simulated",
                                            "checks",
                                            "counterexample"};
    for (const auto& item : summary.items())
    {
        Json& value = item.value();
        if (kept.contains(item.key()) || value.is_array())
        {
            continue;
        }
        if (value.is_object())
        {
            std::fill(value.begin(), value.end(), Json());
        }
        else
        {
            value = Json();
        }
    }
}

void
AddEmulation(const EmulationRecord& emulation, Json& summary)
{
    if (!emulation.hasReplicas)
    {
        BlankChainFigures(summary);
    }
    summary["emulated"] = true;
    summary["emulation"] = {
        {"replicas", emulation.hasReplicas},
        {"time_zero", DateOf(emulation.timeZero)},
        {"lag_limit", emulation.lagLimit.InSeconds()},
        {"network_lag", LatencyJson(emulation.networkLag)},
        {"replica_lag", LatencyJson(emulation.replicaLag)},
        {"packets", emulation.packets},
        {"forged", emulation.forged},
        {"unroutable", emulation.unroutable},
        {"overflowed", emulation.overflowed},
        {"failed_processes", std::ranges::count_if(emulation.programs, &ProgramRun::Failed)}};
    summary["processes"] = Json::array();
    for (const ProgramRun& run : emulation.programs)
    {
        summary["processes"].push_back(ProgramJson(run));
    }
}

} // namespace

std::string
SummaryJson(const Summary& summary, const std::optional<EmulationRecord>& emulation)
{
    const Parameters& p = summary.parameters;
    const ChainOutcome& outcome = summary.outcome;
    Json json{{"outcome", NameOf(outcome.state)},
              {"explanation",
               {{"cause", outcome.cause},
                {"remedy", outcome.remedy.empty() ? Json() : Json(outcome.remedy)}}},
              {"format", RUN_FORMAT},
              {"nodes", p.n},
              {"t", p.t},
              {"f", summary.faulty.size()},
              {"faulty", summary.faulty},
              {"delta", p.delta.InSeconds()},
              {"gamma", p.gamma.InSeconds()},
              {"k", p.k},
              {"simulated", ExactJson(summary.duration)},
              {"qcs", summary.qcs},
              {"commits", summary.commits},
              {"transactions", summary.transactions},
              {"throughput", summary.Throughput()},
              {"commit_latency", LatencyJson(summary.commitLatency)},
              {"messages", summary.messages},
              {"words", summary.words},
              {"bytes", summary.bytes},
              {"max_delay", SecondsOrNull(summary.maxDelay)},
              {"max_gap", SecondsOrNull(summary.maxGap)},
              {"max_wait", SecondsOrNull(summary.maxWait)},
              {"progress_bound", summary.progressBound.InSeconds()},
              {"recoveries", Json::array()},
              {"checks", Json::object()},
              {"counterexample", summary.HasCounterexample()}};
    json.update(ChainJson(summary));
    if (const std::optional<RescueFigures>& rescue = summary.rescue)
    {
        json["rescue"] = {
            {"first_halt", rescue->firstHalt ? ExactJson(rescue->firstHalt->SinceZero()) : Json()},
            {"rescues", rescue->rescues},
            {"max_wait", SecondsOrNull(rescue->longestWait)},
            {"bound", rescue->bound.InSeconds()}};
    }
    json["tx_percentiles"] =
        summary.txPercentiles.empty() ? Json::array() : PercentilesJson(summary.txPercentiles);
    json["late_messages"] = Json::array();
    for (const LateMessage& message : summary.lateMessages)
    {
        json["late_messages"].push_back(LateMessageJson(message));
    }
    for (const Recovery& recovery : summary.recoveries)
    {
        json["recoveries"].push_back(RecoveryJson(recovery));
    }
    for (const Check& check : summary.checks)
    {
        json["checks"][check.name] = CheckJson(summary, check);
    }
    if (emulation)
    {
        AddEmulation(*emulation, json);
    }
    return UnquoteRawNumbers(json.dump(2)) + "\n";
}

Duration
FromSeconds(double seconds)
{
    return Duration::Nanos(static_cast<Int128>(std::round(std::clamp(seconds, -1e20, 1e20) * 1e9)));
}

std::string
RunJson(double wallSeconds)
{
    Json json;
    for (const auto& [name, version] : Versions())
    {
        json["versions"][name] = version;
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    json["wall_time"] = wallSeconds;
    json["peak_memory"] = usage.ru_maxrss * 1024;
    return json.dump(2) + "\n";
}

std::vector<std::string>
CheckNames()
{
    std::vector<std::string> names;
    Premises premises{Parameters(), std::make_shared<LeaderSchedule>(4)};
    // With these two, a run has every check.
    premises.pacemaker = Pacemakers().Get("fever-rescue");
    premises.hasRestarts = true;
    for (const Check& check : Monitor(premises).Finish({}).checks)
    {
        names.push_back(check.name);
    }
    return names;
}

} // namespace ns3::fever
