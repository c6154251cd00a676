#include "fever-committee-settings.h"

#include "fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{

namespace
{

void
RequireWorkingParts(const CommitteeSettings& settings)
{
    const std::vector<std::string> orders = LeaderOrders();
    const std::string order = settings.LeaderOrder();
    if (std::find(orders.begin(), orders.end(), order) == orders.end())
    {
        throw std::invalid_argument("there is no order of leaders '" + order +
                                    "'; use round-robin, random, shuffled or reputation");
    }
    std::string why = ObstacleToPair(settings.pacemaker, settings.core);
    if (why.empty() && order == "reputation")
    {
        why = ObstacleToReputation(settings.pacemaker);
    }
    if (!why.empty())
    {
        throw std::invalid_argument(why);
    }
}

/// A program may have declared a key of this name, and of another type, for a pacemaker of its own.
template <typename T>
T
ValueIfRead(const Parameters& p, const PacemakerEntry& entry, const std::string& name, T otherwise)
{
    const PacemakerValue value = ValueOfKey(p, name);
    const T* const typed = std::get_if<T>(&value);
    return entry.Reads(name) && typed != nullptr ? *typed : otherwise;
}

} // namespace

std::vector<std::string>
LeaderOrders()
{
    return {"round-robin", "random", "shuffled", "reputation"};
}

std::string
CommitteeSettings::LeaderOrder() const
{
    return randomLeaders ? "random" : leaders;
}

LeaderSchedule
CommitteeSettings::Schedule(const std::function<uint64_t()>& drawSeed) const
{
    const uint32_t roundsPerEpoch = Pacemakers().Get(pacemaker).roundsPerEpoch;
    if (LeaderOrder() == "shuffled")
    {
        return LeaderSchedule::Shuffled(n, drawSeed(), roundsPerEpoch);
    }
    return LeaderSchedule(n,
                          LeaderOrder() == "random" ? std::optional(drawSeed()) : std::nullopt,
                          roundsPerEpoch);
}

Parameters
CommitteeSettings::ToParameters() const
{
    const CoreEntry& coreEntry = Cores().Get(core);
    const PacemakerEntry& entry = Pacemakers().Get(pacemaker);
    if (n < 4)
    {
        throw std::invalid_argument("a committee needs at least 4 nodes, to tolerate one fault");
    }
    if (PayloadBytesOf(blockTxs, txSize, batchTxs) > MAX_BLOCK_BYTES)
    {
        throw std::invalid_argument("BlockTxs times TxSize must be at most 256 MiB");
    }
    if (delta <= Duration{} || gamma < Duration{})
    {
        throw std::invalid_argument("Δ must be above 0, and Γ must not be negative");
    }
    for (const auto& [name, value] : keys)
    {
        // The attribute K can be larger than a scenario's k.
        const auto* count = std::get_if<int64_t>(&value);
        if (name != "k" || count == nullptr || *count < 3)
        {
            RequireValidKey(name, value);
        }
    }
    RequireWorkingParts(*this);
    Parameters p(n);
    p.delta = delta;
    p.gamma = gamma == Duration{} ? entry.GammaInDeltas(coreEntry) * delta : gamma;
    p.blockTxs = blockTxs;
    p.txSize = txSize;
    p.batchTxs = batchTxs;
    p.chain = coreEntry.chain;
    p.votesToNextLeader = coreEntry.votesToNextLeader;
    p.reputation = LeaderOrder() == "reputation";
    PacemakerValues given = keys;
    if (p.votesToNextLeader)
    {
        given.emplace("lean", true); // As in Jolteon's paper, unless it is turned off.
    }
    p.keys = std::make_shared<const PacemakerValues>(std::move(given));

    // The built-in keys also have fields of their own.
    p.k = entry.Reads("k") ? KeyOf<int64_t>(p, "k") : entry.viewsPerTurn;
    p.finishTurn = KeyOf<bool>(p, "finish_turn");
    p.retryDelay = KeyOf<Duration>(p, "retry_delay");
    if (const auto period = KeyOf<Duration>(p, "retransmit");
        period != Duration{} && entry.Reads("retransmit"))
    {
        p.retransmit = period;
    }
    p.lean = ValueIfRead(p, entry, "lean", false);
    p.backoff = entry.Reads("backoff_cap") ? ValueIfRead(p, entry, "backoff", 1.0) : 1;
    if (const Duration cap = ValueIfRead(p, entry, "backoff_cap", Duration{});
        cap != Duration{} && p.backoff > 1)
    {
        p.backoffCap = std::max(cap, p.gamma);
    }
    return p;
}

} // namespace ns3::fever
