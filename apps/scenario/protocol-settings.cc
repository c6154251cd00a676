#include "protocol-settings.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-commit-watch.h"

#include <algorithm>

namespace ns3::fever
{

std::string
ProtocolSettings::PairInWords() const
{
    return pacemaker + " with " + (core == "jolteon" ? "Jolteon" : core + " HotStuff");
}

PacemakerValue
ProtocolSettings::Key(const std::string& name) const
{
    return keys.contains(name) ? keys.at(name) : PacemakerKeys().Get(name).usual(delta);
}

CommitteeSettings
ProtocolSettings::ForCommittee() const
{
    // Without replicas there may be too few nodes for a committee, and Γ is still a unit of time.
    return {.n = replicas ? nodes : std::max<uint32_t>(nodes, 4),
            .pacemaker = pacemaker,
            .core = core,
            .crypto = crypto,
            .delta = delta,
            .gamma = gamma,
            .randomLeaders = leaders == "random",
            .keys = keys,
            .leaders = leaders};
}

Duration
ProtocolSettings::ProgressBound() const
{
    const CommitteeSettings settings = ForCommittee();
    return Pacemakers().Get(pacemaker).ProgressBound(settings.ToParameters(),
                                                     settings.Schedule([] { return uint64_t{0}; }),
                                                     T());
}

Duration
ProtocolSettings::RescueBound() const
{
    const std::optional<RescueClaim>& rescue = Pacemakers().Get(pacemaker).rescue;
    return rescue ? rescue->boundInElls * ProgressBound() : Duration{};
}

bool
ProtocolSettings::NeedsEveryMessage() const
{
    return Pacemakers().Get(pacemaker).Reads("retransmit") &&
           Key("retransmit") == PacemakerValue(Duration{});
}

bool
ProtocolSettings::IgnoresTimeOfDay() const
{
    const PacemakerEntry& entry = Pacemakers().Get(pacemaker);
    return entry.onlyTimesIntervals ||
           (entry.Reads("clock") && Key("clock") == PacemakerValue(std::string("interval")));
}

Duration
ProtocolSettings::CommitLimit() const
{
    return CommitWatch::LimitFor(ForCommittee().ToParameters(),
                                 Pacemakers().Get(pacemaker).keepsFeversLemmas,
                                 ProgressBound());
}

} // namespace ns3::fever
