#include "run-at-value.h"

#include "scenario/ntp-bounds.h"
#include "scenario/scenario-file.h"
#include "scenario/scenario-limits.h"
#include "stored/summary-json.h"
#include "support/input-error.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-window-times.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

/// When the last thing happens that the scenario plans within `end`.
GlobalTime
LastDisturbance(const Scenario& scenario, GlobalTime end)
{
    GlobalTime last = LastSourceEvent(scenario.clocks, end);
    const auto note = [&last, end](GlobalTime time) {
        last = time < end ? std::max(last, time) : last;
    };
    for (const Window& window : scenario.windows)
    {
        for (WindowTimes times(window); times.Opens() < end; times.Next())
        {
            last = std::max(last, times.Closes());
        }
    }
    for (const FaultSettings& fault : scenario.faults)
    {
        note(fault.start);
        note(fault.end.value_or(fault.start));
    }
    for (const Restart& restart : RestartsOf(scenario))
    {
        note(restart.Back());
    }
    for (const ClockEvent& event : scenario.clocks.events)
    {
        note(event.at + event.pause.value_or(Duration{}));
    }
    for (const ClockOverride& clock : scenario.clocks.overrides)
    {
        const std::span<const OffsetSample> samples = clock.Samples();
        for (std::size_t i = 1; i < samples.size(); ++i)
        {
            note(samples[i].behind == samples[i - 1].behind ? GlobalTime{} : samples[i].time);
        }
    }
    return last;
}

/// The most that offsets and backward steps can put off a node's next timeout.
Duration
LongestLag(const Scenario& scenario)
{
    const ClockSettings& clocks = scenario.clocks;
    Duration offset = clocks.offset;
    Duration steps;
    for (const ClockOverride& clock : clocks.overrides)
    {
        offset = std::max(offset, clock.offset.value_or(Duration{}));
        const std::span<const OffsetSample> samples = clock.Samples();
        for (std::size_t i = 0; i < samples.size(); ++i)
        {
            const Duration before = i == 0 ? Duration{} : samples[i - 1].behind;
            const bool sudden = i == 0 || samples[i].time == samples[i - 1].time;
            steps =
                steps + (sudden ? std::max(samples[i].behind - before, Duration{}) : Duration{});
        }
    }
    for (const ClockEvent& event : clocks.events)
    {
        steps = steps + std::max(-event.step.value_or(Duration{}), Duration{});
    }
    for (const RestartSettings& restart : scenario.restarts)
    {
        steps = steps + restart.clockError;
    }
    return offset + steps;
}

/// Ends a run as soon as it is known not to have stalled.
class StallWatch
{
  public:
    struct Recovered
    {
    };

    explicit StallWatch(const Scenario& scenario)
        : m_settled(LastDisturbance(scenario, GlobalTime::At(scenario.duration)) +
                    LastCorrectionsOf(scenario).untilStep),
          m_faulty(scenario.protocol.nodes)
    {
    }

    void OnEvent(const Event& event)
    {
        if (const auto* started = std::get_if<Started>(&event.what))
        {
            m_faulty[event.node] = started->faulty;
        }
        // Votes that were already on their way prove nothing.
        const bool counts =
            event.node != NO_NODE && !m_faulty[event.node] && event.time >= m_settled;
        if (const auto* proposed = std::get_if<Proposed>(&event.what);
            proposed != nullptr && counts)
        {
            m_firstFresh = std::min(m_firstFresh, proposed->block.view);
        }
        if (const auto* qc = std::get_if<QcFormed>(&event.what);
            qc != nullptr && counts && qc->block.view >= m_firstFresh)
        {
            throw Recovered();
        }
    }

  private:
    GlobalTime m_settled;
    std::vector<bool> m_faulty;
    View m_firstFresh = MAX_VIEW;
};

} // namespace

std::vector<std::string>
FailureNames()
{
    std::vector<std::string> names = CheckNames();
    names.insert(names.begin(), STALL);
    return names;
}

Scenario
TrialScenario(const ScenarioSource& source, const std::string& failure, bool keepDuration)
{
    if (keepDuration)
    {
        return ReadScenario(source);
    }
    Scenario scenario = ReadSettings(source);
    for (Window& window : scenario.windows)
    {
        if (window.every && !window.until)
        {
            window.until =
                std::max(GlobalTime::At(scenario.duration), window.start + *window.every);
        }
    }
    // A bound on QCs is at most ℓ. Beyond (†), recovery may have to wait for one particular
    // leader, so a stall is two whole rounds without a QC. The extra eighth is for slow clocks.
    // Any other pacemaker is given its own ℓ, and a rescue its own bound.
    const ProtocolSettings& protocol = scenario.protocol;
    const Int128 turns = failure == STALL ? 2 * protocol.nodes : 2 * protocol.T() + 4;
    const Duration wait =
        Pacemakers().Get(protocol.pacemaker).keepsFeversLemmas
            ? std::max(turns * protocol.k * protocol.gamma, protocol.RescueBound())
            : protocol.ProgressBound();
    // These two count from three QCs in a row, which may take all of that wait.
    const Duration toCommit =
        failure == "commit_progress" || failure == "catch_up" ? protocol.CommitLimit() : Duration{};
    // A time daemon's step can end a stall or begin one, and a step back puts timeouts off. A slew
    // is too slow to stop a running chain, but it can end a stall.
    const LastCorrections daemons = LastCorrectionsOf(scenario);
    const Duration corrected = std::max(daemons.untilStep + daemons.largestStep,
                                        failure == STALL ? daemons.untilSlewed : Duration{});
    const Duration horizon = corrected + 9 * (LongestLag(scenario) + wait + toCommit) / 8;
    const Duration needed = LastDisturbance(scenario, GlobalTime::Never()).SinceZero() + horizon;
    scenario.duration = scenario.windows.empty() && scenario.restarts.empty()
                            ? std::max(scenario.duration, needed)
                            : needed;
    if (scenario.duration > MAX_DURATION)
    {
        throw InputError(fmt::format("--from and --to: a trial adds {} to judge recovery, which "
                                     "takes it past the limit of {}; narrow the range",
                                     Describe(horizon),
                                     Describe(MAX_DURATION)));
    }
    // Read again, for the limits and warnings that depend on the duration.
    return ReadScenario(ScenarioSource::FromText(WriteScenario(scenario),
                                                 source.file.name + ", as run for a trial"));
}

Status
JudgeTrial(const Scenario& scenario,
           const std::string& failure,
           const std::function<void(GlobalTime)>& onTick)
{
    if (failure != STALL)
    {
        const Summary summary = Simulate(scenario, {nullptr, onTick});
        if (std::ranges::count(summary.checks, failure, &Check::name) == 0)
        {
            throw InputError("--until " + failure +
                             ": this scenario has no such check, since it "
                             "has no rescue or no restart; choose another");
        }
        return summary.VerdictOf(failure).status;
    }
    try
    {
        StallWatch watch(scenario);
        Simulate(scenario, {[&watch](const Event& event) { watch.OnEvent(event); }, onTick});
        return Status::VIOLATED;
    }
    catch (const StallWatch::Recovered&)
    {
        return Status::HELD;
    }
}

} // namespace ns3::fever
