// The Committee's attributes and trace sources, and the plain settings that they come to.

#include "fever-committee.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::fever
{

TypeId
Committee::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::Committee")
            .SetParent<Object>()
            .SetGroupName("Fever")
            .AddConstructor<Committee>()
            .AddAttribute("Pacemaker",
                          "The view synchroniser: a name in Pacemakers().",
                          StringValue("fever"),
                          MakeStringAccessor(&Committee::m_pacemakerName),
                          MakeStringChecker())
            .AddAttribute("Core",
                          "The consensus protocol: a name in Cores().",
                          StringValue("chained"),
                          MakeStringAccessor(&Committee::m_coreName),
                          MakeStringChecker())
            .AddAttribute("Crypto",
                          "The signature scheme: threshold or ed25519.",
                          StringValue("threshold"),
                          MakeStringAccessor(&Committee::m_cryptoName),
                          MakeStringChecker())
            .AddAttribute("Delta",
                          "The bound on message delay that the protocol assumes.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Committee::m_delta),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute(
                "Gamma",
                "The clock time given to a view; 0 takes the default of the pacemaker and core.",
                TimeValue(Seconds(0)),
                MakeTimeAccessor(&Committee::m_gamma),
                MakeTimeChecker(Seconds(0)))
            .AddAttribute("K",
                          "The views in a leader's turn, under Fever.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Committee::m_k),
                          MakeUintegerChecker<uint32_t>(3))
            .AddAttribute("RandomLeaders",
                          "Whether leaders follow successive random permutations, not round-robin.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Committee::m_randomLeaders),
                          MakeBooleanChecker())
            .AddAttribute(
                "Leaders",
                "Unless RandomLeaders is set: round-robin, random, shuffled or reputation.",
                StringValue("round-robin"),
                MakeStringAccessor(&Committee::m_leaderOrder),
                MakeStringChecker())
            .AddAttribute("FinishTurn",
                          "Whether a leader still serves the turn that it has just left.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Committee::m_finishTurn),
                          MakeBooleanChecker())
            .AddAttribute("RetryDelay",
                          "How long Cogsworth and Naor-Keidar wait for a relay; 0 takes 2 Delta.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Committee::m_retryDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "RandomRelays",
                "Whether Naor-Keidar draws each view's relays, or takes the next leaders.",
                BooleanValue(false),
                MakeBooleanAccessor(&Committee::m_randomRelays),
                MakeBooleanChecker())
            .AddAttribute("Retransmit",
                          "How often Fever's rivals repeat what has had no effect; 0 is never.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Committee::m_retransmit),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("TxRate",
                          "Transactions submitted a second, unless Saturate is set.",
                          DoubleValue(1000),
                          MakeDoubleAccessor(&Committee::m_txRate),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Saturate",
                          "Whether there are always transactions enough to fill a block.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Committee::m_saturate),
                          MakeBooleanChecker())
            .AddAttribute("TxSize",
                          "The bytes in a transaction.",
                          UintegerValue(512),
                          MakeUintegerAccessor(&Committee::m_txSize),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("BlockTxs",
                          "The most transactions in a block.",
                          UintegerValue(400),
                          MakeUintegerAccessor(&Committee::m_blockTxs),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Digests",
                          "Whether blocks hold the digests of batches, not the transactions.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Committee::m_digests),
                          MakeBooleanChecker())
            .AddAttribute("BatchSize",
                          "With Digests: the bytes at which a node seals its batch.",
                          UintegerValue(Batching{}.size),
                          MakeUintegerAccessor(&Committee::m_batchSize),
                          MakeUintegerChecker<uint64_t>(1))
            .AddAttribute("BatchDelay",
                          "With Digests: the age at which a node seals its batch.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&Committee::m_batchDelay),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("BatchSpread",
                          "With Digests: the time from a batch's sealing until it can be proposed.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Committee::m_batchSpread),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "SkipBlackouts",
                "Whether to pass over blackouts that drop, where that is exact. Nothing "
                "else may be running in the simulation, since ns-3's own time stands still.",
                BooleanValue(false),
                MakeBooleanAccessor(&Committee::m_skip),
                MakeBooleanChecker())
            .AddTraceSource("Tick",
                            "Once in 128 events: a cheap way to show progress, or to stop.",
                            MakeTraceSourceAccessor(&Committee::m_tickTrace),
                            "ns3::fever::Committee::TickCallback")
            .AddTraceSource("Event",
                            "Everything that happens in the run, in time order.",
                            MakeTraceSourceAccessor(&Committee::m_eventTrace),
                            "ns3::fever::Committee::EventCallback");
    return id;
}

void
Committee::SetKey(const std::string& name, const PacemakerValue& value)
{
    RequireValidKey(name, value);
    m_keys[name] = value;
}

CommitteeSettings
Committee::SettingsFor(uint32_t n) const
{
    CommitteeSettings settings;
    settings.n = n;
    settings.pacemaker = m_pacemakerName;
    settings.core = m_coreName;
    settings.crypto = m_cryptoName;
    settings.delta = ToDuration(m_delta);
    settings.gamma = ToDuration(m_gamma);
    settings.randomLeaders = m_randomLeaders;
    settings.blockTxs = m_blockTxs;
    settings.txSize = m_txSize;
    settings.leaders = m_leaderOrder;
    settings.batchTxs = m_digests ? GetBatching().TxsInBatch(m_txRate, n, m_txSize) : 0;

    // A value from SetKey() stays: emplace() replaces nothing.
    settings.keys = m_keys;
    settings.keys.emplace("k", int64_t{m_k});
    settings.keys.emplace("finish_turn", m_finishTurn);
    settings.keys.emplace("relays", std::string(m_randomRelays ? "random" : "leaders"));
    settings.keys.emplace("retransmit", ToDuration(m_retransmit));
    if (!m_retryDelay.IsZero())
    {
        settings.keys.emplace("retry_delay", ToDuration(m_retryDelay));
    }
    return settings;
}

std::optional<Arrivals>
Committee::ArrivalsFor(uint32_t n) const
{
    if (m_digests && m_saturate)
    {
        throw std::invalid_argument("Digests needs a TxRate, so Saturate must not be set");
    }
    if (m_digests)
    {
        return GetBatching().ArrivalsAt(m_txRate, n, m_txSize);
    }
    return m_saturate ? std::nullopt : std::optional(Arrivals{m_txRate});
}

Batching
Committee::GetBatching() const
{
    return {m_batchSize, ToDuration(m_batchDelay), ToDuration(m_batchSpread)};
}

} // namespace ns3::fever
