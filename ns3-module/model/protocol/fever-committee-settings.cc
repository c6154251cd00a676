#include "fever-committee-settings.h"

#include "fever-catalogue.h"

namespace ns3::fever
{

Parameters
CommitteeSettings::ToParameters() const
{
    const CoreEntry& coreEntry = Cores().Get(core);
    const PacemakerEntry& entry = Pacemakers().Get(pacemaker);
    if (n < 4)
    {
        throw std::invalid_argument("a committee needs at least 4 nodes, to tolerate one fault");
    }
    if (uint64_t{blockTxs} * txSize > MAX_BLOCK_BYTES)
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
    Parameters p(n);
    p.delta = delta;
    p.gamma = gamma == Duration{} ? entry.GammaInDeltas(coreEntry) * delta : gamma;
    p.blockTxs = blockTxs;
    p.txSize = txSize;
    p.keys = std::make_shared<const PacemakerValues>(keys);

    // The built-in keys also have fields of their own.
    p.k = entry.Reads("k") ? KeyOf<int64_t>(p, "k") : entry.viewsPerTurn;
    p.finishTurn = KeyOf<bool>(p, "finish_turn");
    p.retryDelay = KeyOf<Duration>(p, "retry_delay");
    if (const auto period = KeyOf<Duration>(p, "retransmit");
        period != Duration{} && entry.Reads("retransmit"))
    {
        p.retransmit = period;
    }
    return p;
}

} // namespace ns3::fever
