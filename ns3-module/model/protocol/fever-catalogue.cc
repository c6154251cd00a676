#include "fever-catalogue.h"

#include "ns3/fever-amplifier.h"
#include "ns3/fever-bad-leaders.h"
#include "ns3/fever-basic-hotstuff.h"
#include "ns3/fever-basic-lumiere.h"
#include "ns3/fever-chained-hotstuff.h"
#include "ns3/fever-cogsworth.h"
#include "ns3/fever-equivocator.h"
#include "ns3/fever-jolteon.h"
#include "ns3/fever-liars.h"
#include "ns3/fever-lp22.h"
#include "ns3/fever-lumiere.h"
#include "ns3/fever-naor-keidar.h"
#include "ns3/fever-pacemaker.h"
#include "ns3/fever-raresync.h"
#include "ns3/fever-rescue.h"
#include "ns3/fever-saboteur.h"
#include "ns3/fever-silent.h"
#include "ns3/fever-timeout-pacemaker.h"
#include "ns3/fever-twins.h"
#include "ns3/fever-two-chain-hotstuff.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

template <typename Part>
std::unique_ptr<Part>
MakePart(Context& context)
{
    return std::make_unique<Part>(context);
}

PacemakerEntry
FeverEntry()
{
    PacemakerEntry entry{MakePart<FeverPacemaker>};
    entry.messageNames = {"view", "vc"};
    entry.keepsFeversLemmas = true;
    entry.settings = {"k", "finish_turn", "clock"};
    return entry;
}

/// doc/pacemakers.md explains each. A stored scenario lists them in this order.
Catalogue<PacemakerKey>
BuiltInKeys()
{
    Catalogue<PacemakerKey> keys("pacemaker key", {});
    keys.Add("k", PacemakerKey::Integer(/*usual=*/3, /*least=*/3, /*most=*/1'000'000'000));
    keys.Add("finish_turn", PacemakerKey::Flag(true));
    keys.Add("clock", PacemakerKey::Choice({"time-of-day", "interval"}));
    keys.Add("retry_delay", PacemakerKey::Wait(/*usualInDeltas=*/2));
    keys.Add("relays", PacemakerKey::Choice({"leaders", "random"}));
    keys.Add("retransmit", PacemakerKey::Period());
    keys.Add("lean", PacemakerKey::Flag(false));
    keys.Add("backoff", PacemakerKey::Number(/*usual=*/1, /*least=*/1, /*most=*/100));
    keys.Add("backoff_cap", PacemakerKey::Period());
    return keys;
}

// doc/protocol.md and doc/cores.md derive the cores' numbers.

CoreEntry
ChainedEntry()
{
    CoreEntry entry{MakePart<ChainedHotStuff>};
    entry.x = 4; // The reports to the leader, the proposal, the votes and the QC.
    entry.gammaInDeltas = 5;
    entry.commitInDeltas = 9;
    entry.chain = 3;
    return entry;
}

CoreEntry
TwoChainEntry()
{
    CoreEntry entry{MakePart<TwoChainHotStuff>};
    entry.x = 4;
    entry.gammaInDeltas = 4;
    entry.commitInDeltas = 7;
    entry.chain = 2;
    entry.waits = true;
    return entry;
}

CoreEntry
JolteonEntry()
{
    CoreEntry entry{MakePart<Jolteon>};
    entry.x = 4; // The TC to the leader, the proposal, the votes and the next proposal.
    entry.gammaInDeltas = 4;
    entry.commitInDeltas = 7;
    entry.chain = 2;
    entry.votesToNextLeader = true;
    return entry;
}

CoreEntry
BasicEntry()
{
    CoreEntry entry{MakePart<BasicHotStuff>};
    entry.x = 8; // The reports, the proposal, and three rounds of votes and a QC.
    entry.gammaInDeltas = 8;
    entry.commitInDeltas = 9;
    entry.chain = 1;
    return entry;
}

std::unique_ptr<Behaviour>
MakeSilent(Environment& outside,
           const Identity& /*identity*/,
           const BehaviourOptions& /*options*/,
           const ReplicaFactory& makeInside)
{
    return std::make_unique<Silent>(outside, makeInside);
}

template <typename Kind>
std::unique_ptr<Behaviour>
MakeByzantine(Environment& outside,
              const Identity& identity,
              const BehaviourOptions& options,
              const ReplicaFactory& makeInside)
{
    return std::make_unique<Kind>(outside, identity, options, makeInside);
}

/// The options that a behaviour reads, besides `what`.
enum class Takes
{
    NOTHING,
    TARGETS,
    DELAY,
    TARGETS_AND_DELAY
};

template <typename Kind>
BehaviourEntry
ByzantineEntry(Takes takes, std::vector<std::string> tricks = {}, const char* onlyUnder = "")
{
    BehaviourEntry entry{MakeByzantine<Kind>};
    entry.takesTargets = takes == Takes::TARGETS || takes == Takes::TARGETS_AND_DELAY;
    entry.takesDelay = takes == Takes::DELAY || takes == Takes::TARGETS_AND_DELAY;
    entry.tricks = std::move(tricks);
    entry.onlyUnder = onlyUnder;
    return entry;
}

} // namespace

bool
PacemakerEntry::Reads(const std::string& setting) const
{
    return std::find(settings.begin(), settings.end(), setting) != settings.end();
}

uint32_t
PacemakerEntry::GammaInDeltas(const CoreEntry& core) const
{
    return gammaInDeltas ? gammaInDeltas(core) : core.gammaInDeltas;
}

Duration
PacemakerEntry::ProgressBound(const Parameters& p, const LeaderSchedule& leaders, uint32_t f) const
{
    f = std::min(f, p.t);
    const uint32_t run = leaders.LongestRun(f);
    // The paper's ℓ = k(t+3)Γ is for round-robin, where at most t faulty leaders come in a row.
    const Duration bound =
        progressBound ? progressBound(p, f, run) : Int128{p.k} * (std::max(p.t, run) + 3) * p.gamma;
    // Those who missed a message find out only when they next wait for one.
    return p.retransmit ? 2 * (bound + *p.retransmit) : bound;
}

bool
BehaviourEntry::CanAttack(const std::string& pacemaker) const
{
    return onlyUnder.empty() || onlyUnder == pacemaker ||
           (onlyUnder == "fever-rescue" && Pacemakers().Get(pacemaker).rescue);
}

Catalogue<PacemakerEntry>&
Pacemakers()
{
    static Catalogue<PacemakerEntry> catalogue(
        "pacemaker",
        {{"fever", FeverEntry()},
         {"fever-rescue", RescuePacemaker::Entry(FeverEntry())},
         {"cogsworth", Cogsworth::Entry()},
         {"naor-keidar", NaorKeidar::Entry()},
         {"lp22", Lp22::Entry()},
         {"raresync", RareSync::Entry()},
         {"basic-lumiere", BasicLumiere::Entry()},
         {"lumiere", Lumiere::Entry()},
         {"timeout", TimeoutPacemaker::Entry()}});
    return catalogue;
}

Catalogue<PacemakerKey>&
PacemakerKeys()
{
    static Catalogue<PacemakerKey> catalogue = BuiltInKeys();
    return catalogue;
}

Catalogue<CoreEntry>&
Cores()
{
    static Catalogue<CoreEntry> catalogue("core",
                                          {{"chained", ChainedEntry()},
                                           {"basic", BasicEntry()},
                                           {"two-chain", TwoChainEntry()},
                                           {"jolteon", JolteonEntry()}});
    return catalogue;
}

Catalogue<BehaviourEntry>&
Behaviours()
{
    static Catalogue<BehaviourEntry> catalogue(
        "behaviour",
        {{"silent", {MakeSilent, /*mute=*/true}},
         {"silent-leader", ByzantineEntry<SilentLeader>(Takes::NOTHING)},
         {"slow-leader", ByzantineEntry<SlowLeader>(Takes::DELAY)},
         {"withhold",
          ByzantineEntry<Withholder>(Takes::TARGETS_AND_DELAY,
                                     {"proposals", "qcs", "phases", "vcs", "votes"})},
         {"equivocate",
          ByzantineEntry<Equivocator>(Takes::TARGETS,
                                      {"fresh", "stale", "ancient", "both", "again"})},
         {"twins", ByzantineEntry<Twins>(Takes::TARGETS, {"rotate"})},
         {"amplify", ByzantineEntry<Amplifier>(Takes::NOTHING, {}, /*onlyUnder=*/"cogsworth")},
         {"sabotage",
          ByzantineEntry<Saboteur>(Takes::TARGETS_AND_DELAY,
                                   {"early", "echo", "hoard", "replay", "lull"},
                                   /*onlyUnder=*/"fever-rescue")},
         {"flood", ByzantineEntry<Flooder>(Takes::DELAY, {"views", "proposals", "past", "next"})},
         {"forge",
          ByzantineEntry<Forger>(Takes::DELAY, {"short", "repeat", "relabel", "garbage"})}});
    return catalogue;
}

Catalogue<SchemeFactory>&
SignatureSchemes()
{
    static Catalogue<SchemeFactory> catalogue(
        "signature scheme",
        {{"threshold", MakeThresholdScheme}, {"ed25519", MakeEd25519Scheme}});
    return catalogue;
}

std::string
ObstacleToPair(const std::string& pacemaker, const std::string& core)
{
    if (!Cores().Get(core).votesToNextLeader || Pacemakers().Get(pacemaker).listsHighQcs)
    {
        return "";
    }
    return "the " + core + " core cannot run under " + pacemaker +
           ". After a failed view it votes only on a certificate that lists the highest QCs of a "
           "quorum, and " +
           pacemaker + " makes none. Use the pacemaker \"timeout\", or the core \"two-chain\"";
}

std::vector<std::string>
CoresUnder(const std::string& pacemaker)
{
    std::vector<std::string> cores;
    for (const std::string& core : Cores().Names())
    {
        if (ObstacleToPair(pacemaker, core).empty())
        {
            cores.push_back(core);
        }
    }
    return cores;
}

std::string
ObstacleToReputation(const std::string& pacemaker)
{
    if (Pacemakers().Get(pacemaker).followsReputation)
    {
        return "";
    }
    return "leaders cannot be chosen by reputation under " + pacemaker +
           ". Its bounds need all replicas to agree on each view's leader, and replicas that have "
           "committed different histories may not. Use the pacemaker \"timeout\", or other leaders";
}

const char*
NameOf(MessageType type, const PacemakerEntry& pacemaker)
{
    static constexpr std::array CORE_NAMES{"proposal", "vote", "qc", "fetch", "blocks", "garbage"};
    const auto code = static_cast<std::size_t>(type);
    if (code < CORE_NAMES.size())
    {
        return CORE_NAMES[code];
    }
    if (BelongsToPacemaker(type) && code - FIRST_PACEMAKER_CODE < pacemaker.messageNames.size())
    {
        return pacemaker.messageNames[code - FIRST_PACEMAKER_CODE].c_str();
    }
    return "unknown";
}

} // namespace ns3::fever
