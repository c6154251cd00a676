#include "codecs.h"
#include "ntp-bounds.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/text/words.h"

#include "ns3/fever-oscillator.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// A time above zero, or "never".
Codec<std::optional<Duration>>
ThresholdCodec(const Scenario& scenario)
{
    const Codec<Duration> time = DurationCodec(scenario, {}, MAX_OFFSET);
    return {[time](const Setting& setting) -> std::optional<Duration> {
                if (FoldName(setting.AsText()) == "never")
                {
                    return std::nullopt;
                }
                const Duration threshold = time.read(setting);
                if (threshold == Duration{})
                {
                    setting.Fail("give a time above zero; to turn this off, write \"never\"");
                }
                return threshold;
            },
            [time](const std::optional<Duration>& threshold) {
                return threshold ? time.write(*threshold) : TomlString("never");
            }};
}

Codec<double>
SlewCodec()
{
    const Codec<double> drift = DriftCodec(true);
    return {[drift](const Setting& setting) {
                const double slew = drift.read(setting);
                if (slew < DaemonSettings::LEAST_SLEW)
                {
                    setting.Fail("give at least \"1ppm\"; ntpd slews at \"500ppm\"");
                }
                return slew;
            },
            drift.write};
}

void
ReadSourceEvent(const Setting& table, Scenario& scenario, SourceEvent& event)
{
    SourceEventFields(scenario, event).Read(table);
    Require(table, "nodes", "[0]");
    Require(table, "at", "\"10s\"");
    if (event.at.SinceZero() >= scenario.duration)
    {
        scenario.warnings.push_back(table.At("at").Where() + "the run ends at " +
                                    Describe(scenario.duration) + ", before this event");
    }
}

/// Checks [clocks.ntp] against itself and against the rest of [clocks].
void
CheckDiscipline(const Setting& clocks, const NtpSettings& ntp, Scenario& scenario)
{
    const Setting table = clocks.At("ntp");
    const auto warn = [&scenario](const Setting& setting, const std::string& text) {
        scenario.warnings.push_back(setting.Where() + text);
    };
    if (ntp.holdover + scenario.clocks.wander + scenario.clocks.swing > Drift::LIMIT)
    {
        table.Fail("holdover, wander and swing add up to a rate error of over 10%; lower one");
    }
    if (LargestHoldoverRate(scenario.clocks) > ntp.daemon.slew)
    {
        warn(table.At("slew"),
             "a clock's rate error can exceed the slew rate. A real daemon could not keep such a "
             "clock on time, but the simulated one does; raise slew, or lower holdover, wander or "
             "swing");
    }
    if (!ntp.daemon.stepThreshold && table.Find("stepout"))
    {
        warn(table.At("stepout"),
             "this has no effect, since the daemon never steps the clock; remove it");
    }
    if (scenario.clocks.drift != 0)
    {
        warn(clocks.At("drift"),
             "a time daemon cancels this drift, and what remains is clocks.ntp.holdover; set "
             "that instead");
    }
    for (const Setting& clock : TablesOf(clocks, "override"))
    {
        if (clock.Find("measured"))
        {
            warn(clock.At("measured"),
                 "these nodes replay a measured log, so [clocks.ntp] does not apply to them");
        }
    }
    if (const Duration error = LargestErrorOfOneCause(scenario);
        error > ntp.daemon.panic.value_or(error))
    {
        warn(table.At("panic"),
             "a clock can be out by " + Describe(error) +
                 ", which is beyond the panic threshold, so its daemon would exit as ntpd does; "
                 "to correct any error, set clocks.ntp.panic = \"never\"");
    }
}

void
CheckWhoKeepsSource(const Setting& table, const Window& window, Scenario& scenario)
{
    if (!scenario.clocks.ntp && window.keepSource)
    {
        scenario.warnings.push_back(table.At("keep_source").Where() +
                                    "no clock has a time source; add [clocks.ntp], or remove this");
    }
    if (scenario.clocks.ntp && !window.keepSource && window.kind == WindowKind::PARTITION)
    {
        const bool cutsSome =
            std::ranges::count(CutOffFromSource(window, scenario.protocol.nodes), true) > 0;
        scenario.warnings.push_back(
            table.Where() + (cutsSome ? "only the largest group keeps" : "every node keeps") +
            " its time source in this partition; to choose, list nodes as in keep_source = [0, 1]");
    }
}

} // namespace

Fields
NtpFields(const Scenario& scenario, NtpSettings& ntp)
{
    DaemonSettings& daemon = ntp.daemon;
    const Codec<Duration> stepout = DurationCodec(scenario, {}, MAX_DAEMON_WAIT);
    return Fields()
        .Add("accuracy", ntp.accuracy, DurationCodec(scenario, {}, MAX_STEP))
        .Add("holdover", ntp.holdover, DriftCodec(false))
        .Add("poll", daemon.poll, DurationCodec(scenario, Duration::Secs(1), MAX_DAEMON_WAIT))
        .Add("slew", daemon.slew, SlewCodec())
        .Add("step_threshold", daemon.stepThreshold, ThresholdCodec(scenario))
        .Add("stepout",
             daemon.stepout,
             daemon.stepThreshold ? stepout : Unless(daemon.stepout, stepout))
        .Add("panic", daemon.panic, ThresholdCodec(scenario))
        .Allow("event");
}

Fields
SourceEventFields(const Scenario& scenario, SourceEvent& event)
{
    return Fields()
        .Add("nodes", event.nodes, NodesCodec(scenario))
        .Add("at", event.at, MomentCodec(scenario))
        .Add("duration", event.duration, DurationCodec(scenario, Duration::Nanos(1), MAX_DURATION))
        .Add("error", event.error, DurationCodec(scenario, -MAX_OFFSET, MAX_OFFSET));
}

void
ReadNtp(const Setting& root, Scenario& scenario)
{
    if (const std::optional<Setting> table = root.FindDotted("clocks.ntp"))
    {
        NtpSettings& ntp = scenario.clocks.ntp.emplace();
        NtpFields(scenario, ntp).Read(*table);
        for (const Setting& event : TablesOf(*table, "event"))
        {
            ReadSourceEvent(event, scenario, ntp.events.emplace_back());
        }
        CheckDiscipline(root.At("clocks"), ntp, scenario);
    }
    const std::vector<Setting> windows = TablesOf(root, "window");
    for (std::size_t i = 0; i < windows.size(); ++i)
    {
        CheckWhoKeepsSource(windows[i], scenario.windows[i], scenario);
    }
}

std::string
WriteNtp(Scenario& scenario)
{
    if (!scenario.clocks.ntp)
    {
        return "";
    }
    NtpSettings& ntp = *scenario.clocks.ntp;
    std::string text = "\n[clocks.ntp]\n" + NtpFields(scenario, ntp).Write();
    for (SourceEvent& event : ntp.events)
    {
        text += "\n[[clocks.ntp.event]]\n" + SourceEventFields(scenario, event).Write();
    }
    return text;
}

} // namespace ns3::fever
