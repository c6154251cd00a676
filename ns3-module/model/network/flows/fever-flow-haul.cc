#include "fever-flow-haul.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

constexpr int MOST_ROUNDS = 256;

void
AddRound(Haul& haul, FlowWindow& window, const FlowPath& path, double start, bool& timedOut)
{
    const FlowSettings& settings = path.Settings();
    const double now = start + haul.seconds;
    const uint32_t segments = window.Room(settings);
    const WanChannel::Losses losses = path.DrawLosses(now, segments);
    if (losses.count == segments)
    {
        window.CatchUp(std::numeric_limits<double>::infinity());
        haul.seconds += window.Rto().TimerWait().InSeconds();
        if (!std::exchange(timedOut, true))
        {
            window.OnLoss(start + haul.seconds);
        }
        window.Rto().BackOff();
        window.OnTimeout();
        return;
    }
    timedOut = false;
    const double spacing = path.Spacing();
    const double trip = path.DrawTrip(now, segments);
    Train train{now, segments, losses.before};
    train.firstTrip = static_cast<float>(path.DrawTrip(now) + spacing);
    train.blocks = train.lastTrip =
        static_cast<float>(std::max(trip + spacing, segments * spacing));
    train.spacing = static_cast<float>(spacing);
    window.OnSent(settings, train, true);
    window.CatchUp(std::numeric_limits<double>::infinity());
    haul.bytes += uint64_t{segments - losses.count} * settings.segmentBytes;
    haul.seconds = train.Done() - start;
    haul.onLinks += std::max(train.blocks - trip, 0.0);
}

} // namespace

Haul
PlanHaul(FlowWindow& window, const FlowPath& path, double now, uint64_t left, uint64_t goal)
{
    const FlowSettings& settings = path.Settings();
    Haul haul;
    const auto wanted = [&]() -> uint64_t {
        const uint64_t lastRound = uint64_t{window.Room(settings)} * settings.segmentBytes;
        const uint64_t most = std::min(goal, left - std::min(left, lastRound));
        return most - std::min(most, haul.bytes);
    };
    Haul halfway;
    bool timedOut = false;
    for (int round = 0; round < MOST_ROUNDS && wanted() > 0; ++round)
    {
        halfway = round == MOST_ROUNDS / 2 ? haul : halfway;
        AddRound(haul, window, path, now, timedOut);
        ++haul.rounds;
    }
    if (const uint64_t rest = wanted(); rest > 0 && haul.bytes > halfway.bytes)
    {
        const double times =
            static_cast<double>(rest) / static_cast<double>(haul.bytes - halfway.bytes);
        const double further = times * (haul.seconds - halfway.seconds);
        window.Postpone(further);
        haul = {haul.bytes + rest,
                haul.seconds + further,
                haul.onLinks + times * (haul.onLinks - halfway.onLinks),
                haul.rounds + times * (haul.rounds - halfway.rounds)};
    }
    return haul;
}

} // namespace ns3::fever
