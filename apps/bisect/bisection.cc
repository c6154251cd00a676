#include "bisection.h"

#include "scenario/scenario-file.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/units/quantities.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

std::string
ReplayOptions(const std::string& key, const std::string& value, const Scenario& trial)
{
    std::string options = fmt::format("--set {}={} --seed {}", key, value, trial.seed);
    if (key == "duration")
    {
        return options;
    }
    for (std::size_t i = 0; i < trial.windows.size(); ++i)
    {
        if (const std::optional<GlobalTime> until = trial.windows[i].until)
        {
            options +=
                fmt::format(" --set window.{}.until={}", i, FormatDuration(until->SinceZero()));
        }
    }
    return options + " --set duration=" + FormatDuration(trial.duration);
}

} // namespace

Bisection
Bisect(const BisectRequest& request,
       const std::function<void(int tried, const std::string& value)>& onTick)
{
    if (const std::vector<std::string> known = FailureNames();
        std::ranges::count(known, request.failure) == 0)
    {
        throw InputError("--until: " + Quoted(request.failure) + " is unknown; " +
                         Suggest(request.failure, known));
    }
    if (request.key == "seed")
    {
        throw InputError("--vary: seeds have no order to search in; use 'fever sweep'");
    }
    Bisection result{MakeAxis(request.source, request.key, request.from, request.to),
                     request.failure};
    const Axis& axis = result.axis;
    const auto scenarioAt = [&](double value, std::optional<uint64_t> seed) {
        ScenarioSource source = request.source;
        source.overrides.push_back(
            {axis.key, axis.format(value), "--vary, at " + axis.format(value)});
        if (seed)
        {
            source.overrides.push_back({"seed", std::to_string(*seed), "--seeds"});
        }
        return TrialScenario(source, request.failure, axis.key == "duration");
    };

    // Both ends are read before anything runs, so that one out of reach is refused at once.
    scenarioAt(axis.to, std::nullopt);
    const Scenario first = scenarioAt(axis.from, std::nullopt);
    result.protocol =
        fmt::format("{}; n = {}, Δ = {}, Γ = {}, k = {}{}",
                    first.protocol.PairInWords(),
                    first.protocol.nodes,
                    Describe(first.protocol.delta),
                    Describe(first.protocol.gamma),
                    first.protocol.k,
                    axis.key.starts_with("protocol.") ? ", at the range's start" : "");
    result.warnings = first.warnings;
    if (first.clocks.ntp && request.failure == STALL)
    {
        result.warnings.emplace_back(
            "if the time daemons end a stall, the value counts as good, however long the stall "
            "lasted; to find where recovery first takes longer than ℓ, use --until progress");
    }
    result.firstSeed = first.seed;
    result.seeds = request.seeds;

    int tried = 0;
    std::size_t unjudged = 0;
    result.boundary =
        FindBoundary({axis.from, axis.to, axis.resolution, request.tolerance}, [&](double value) {
            const auto tick = [&onTick, before = tried++, text = axis.format(value)](
                                  GlobalTime /*now*/) { onTick(before, text); };
            for (uint64_t seed = first.seed; seed < first.seed + request.seeds; ++seed)
            {
                tick({});
                const Status status = JudgeTrial(scenarioAt(value, seed), request.failure, tick);
                unjudged += status == Status::NOT_APPLICABLE ? 1 : 0;
                if (status == Status::VIOLATED)
                {
                    result.failingSeed[value] = seed;
                    return true;
                }
            }
            return false;
        });
    if (unjudged > 0)
    {
        result.warnings.push_back(request.failure + " was not judged, or does not apply, in " +
                                  CountOf(unjudged, "trial") + "; such a trial counts as good");
    }
    if (const std::optional<double> bad = result.boundary.firstBad)
    {
        result.replayOptions = ReplayOptions(axis.key,
                                             axis.format(*bad),
                                             scenarioAt(*bad, result.failingSeed.at(*bad)));
    }
    return result;
}

} // namespace ns3::fever
