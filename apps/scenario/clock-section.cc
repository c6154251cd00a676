#include "codecs.h"
#include "measured-logs.h"
#include "scenario-limits.h"
#include "sections.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-oscillator.h"

namespace ns3::fever
{
namespace
{

void
WarnIfOffsetIsIgnored(const Setting& table, Duration offset, Scenario& scenario)
{
    const std::string& pacemaker = scenario.protocol.pacemaker;
    if (offset != Duration{} && Pacemakers().Get(pacemaker).onlyTimesIntervals)
    {
        scenario.warnings.push_back(table.At("offset").Where() + "this has no effect under " +
                                    pacemaker +
                                    ", which measures intervals and never reads the time of day. "
                                    "To start a node late, give it a [[restart]] at 0s");
    }
}

void
CheckClocks(const Setting& table, Scenario& scenario)
{
    ClockSettings& clocks = scenario.clocks;
    WarnIfOffsetIsIgnored(table, clocks.offset, scenario);
    if (clocks.fast && !clocks.worstCase)
    {
        table.At("fast").Fail(
            "this applies only with preset = \"worst-case\"; add that, or remove this");
    }
    if (clocks.worstCase && clocks.drift == 0 && !table.Find("ntp"))
    {
        scenario.warnings.push_back(table.At("preset").Where() +
                                    "without clocks.drift, the worst case has no drift at all; set "
                                    "clocks.drift, as in \"50ppm\"");
    }
    if (clocks.drift + clocks.wander + clocks.swing > Drift::LIMIT)
    {
        table.Fail("drift, wander and swing add up to a rate error of over 10%; lower one");
    }
}

void
ReadClockOverride(const Setting& root, const Setting& table, Scenario& scenario, MeasuredLogs& logs)
{
    ClockOverride& clock = scenario.clocks.overrides.emplace_back();
    ClockOverrideFields(scenario, clock).Read(table);
    Require(table, "nodes", "[0]");
    if (!clock.offset && !clock.drift && !clock.measured)
    {
        table.Fail("this overrides nothing; add an offset, a drift, or a file of measured offsets");
    }
    WarnIfOffsetIsIgnored(table, clock.offset.value_or(Duration{}), scenario);
    if (clock.measured && (clock.offset || clock.drift))
    {
        table.At("measured")
            .Fail("the measured log already gives this clock's offset and drift; remove offset and "
                  "drift from this table");
    }
    logs.Load(root, table, scenario, clock);
}

void
ReadClockEvent(const Setting& table, Scenario& scenario)
{
    ClockEvent& event = scenario.clocks.events.emplace_back();
    ClockEventFields(scenario, event).Read(table);
    Require(table, "nodes", "[0]");
    Require(table, "at", "\"10s\"");
    if (event.step.has_value() == event.pause.has_value())
    {
        table.Fail(
            "give either a step, as in step = \"-200ms\", or a pause, as in pause = \"30s\"");
    }
    if (event.pause && event.timeOfDayAlone)
    {
        table.At("clock").Fail("this applies only to a step, since a pause stops both the time of "
                               "day and the interval timers; remove it");
    }
    if (event.StepsTimeOfDayAlone() && scenario.protocol.IgnoresTimeOfDay())
    {
        scenario.warnings.push_back(
            table.At("step").Where() + "this steps the time of day alone, and " +
            scenario.protocol.pacemaker +
            " runs on interval timers, which ignore it; add clock = \"both\" to step those too");
    }
    if (event.at.SinceZero() >= scenario.duration)
    {
        scenario.warnings.push_back(table.At("at").Where() + "the run ends at " +
                                    Describe(scenario.duration) + ", before this event");
    }
}

} // namespace

Fields
ClockFields(Scenario& scenario)
{
    ClockSettings& clocks = scenario.clocks;
    const Codec<Duration> period = DurationCodec(scenario, Duration::Millis(1), MAX_STEP);
    return Fields()
        .Add("offset", clocks.offset, DurationCodec(scenario, {}, MAX_OFFSET))
        .Add("drift", clocks.drift, DriftCodec(false))
        .Add("preset", clocks.worstCase, EitherCodec("random", "worst-case"))
        .Add("fast", clocks.fast, IntegerCodec<uint32_t>(1, scenario.protocol.T()))
        .Add("wander", clocks.wander, DriftCodec(false))
        .Add("wander_interval", clocks.wanderInterval, period)
        .Add("swing", clocks.swing, DriftCodec(false))
        .Add("swing_period", clocks.swingPeriod, period)
        .Allow("ntp")
        .Allow("override")
        .Allow("event");
}

Fields
ClockOverrideFields(const Scenario& scenario, ClockOverride& clock)
{
    return Fields()
        .Add("nodes", clock.nodes, NodesCodec(scenario))
        .Add("offset", clock.offset, DurationCodec(scenario, -MAX_OFFSET, MAX_OFFSET))
        .Add("drift", clock.drift, DriftCodec(true))
        .Add("measured", clock.measured, TextCodec())
        .Add("series", clock.reading.series, TextCodec())
        .Add("column", clock.reading.column, TextCodec())
        .Add("unit", clock.reading.unit, TextCodec())
        .Add("sign", clock.reading.ahead, EitherCodec("behind", "ahead"));
}

Fields
ClockEventFields(const Scenario& scenario, ClockEvent& event)
{
    return Fields()
        .Add("nodes", event.nodes, NodesCodec(scenario))
        .Add("at", event.at, MomentCodec(scenario))
        .Add("step", event.step, DurationCodec(scenario, -MAX_OFFSET, MAX_OFFSET))
        .Add("clock", event.timeOfDayAlone, EitherCodec("both", "time-of-day"))
        .Add("pause", event.pause, DurationCodec(scenario, {}, MAX_DURATION));
}

void
ReadClocks(const Setting& root, Scenario& scenario)
{
    const std::optional<Setting> clocks = root.Find("clocks");
    if (!clocks)
    {
        return;
    }
    ClockFields(scenario).Read(*clocks);
    CheckClocks(*clocks, scenario);
    MeasuredLogs logs;
    for (const Setting& table : TablesOf(*clocks, "override"))
    {
        ReadClockOverride(root, table, scenario, logs);
    }
    for (const Setting& table : TablesOf(*clocks, "event"))
    {
        ReadClockEvent(table, scenario);
    }
}

} // namespace ns3::fever
