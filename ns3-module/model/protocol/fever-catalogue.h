#pragma once

#include "fever-pacemaker-keys.h"
#include "fever-parts.h"
#include "fever-rescue-claim.h"

#include "ns3/fever-behaviour.h"

#include <stdexcept>
#include <string>

namespace ns3::fever
{

/// Things of one sort, by the names that scenarios and attributes use. A program may add its own.
template <typename Entry>
class Catalogue
{
  public:
    Catalogue(std::string sort, std::map<std::string, Entry> entries)
        : m_sort(std::move(sort)),
          m_entries(std::move(entries)),
          m_order(Names())
    {
    }

    /// Replaces any entry of that name.
    void Add(const std::string& name, Entry entry)
    {
        if (m_entries.insert_or_assign(name, std::move(entry)).second)
        {
            m_order.push_back(name);
        }
    }

    /// Throws std::invalid_argument if there is none.
    const Entry& Get(const std::string& name) const
    {
        const auto found = m_entries.find(name);
        if (found == m_entries.end())
        {
            std::string message = "there is no " + m_sort + " '" + name + "'; use one of:";
            for (const std::string& known : Names())
            {
                message += " " + known;
            }
            throw std::invalid_argument(message);
        }
        return found->second;
    }

    /// In the order of the alphabet.
    std::vector<std::string> Names() const
    {
        std::vector<std::string> names;
        names.reserve(m_entries.size());
        for (const auto& [name, entry] : m_entries)
        {
            names.push_back(name);
        }
        return names;
    }

    const std::vector<std::string>& NamesInOrderAdded() const
    {
        return m_order;
    }

  private:
    std::string m_sort;
    std::map<std::string, Entry> m_entries;
    std::vector<std::string> m_order;
};

/// How to make a core, and what it claims of its views and commits.
struct CoreEntry
{
    CoreFactory make;
    /// x: the message delays that a view takes once all are in it. The paper needs Γ >= xΔ.
    uint32_t x = 0;
    /// The default Γ, in Δ: the least with which a turn of three views is sure to commit.
    uint32_t gammaInDeltas = 0;
    /// A correct leader's turn after GST is sure to commit if (k-1)Γ is more than this many Δ.
    uint32_t commitInDeltas = 0;
    /// The QCs, in consecutive views, that a commit takes.
    uint32_t chain = 1;
    /// Whether a leader without the last view's QC waits to hear from every correct replica.
    bool waits = false;
    /// Whether the next view's leader collects the votes, and proves a proposal safe by a TC that
    /// lists its signers' highest QCs. Only a pacemaker that `listsHighQcs` can run it.
    bool votesToNextLeader = false;
};

/// How to make a pacemaker, which keys it reads, and the bounds that it is held to.
struct PacemakerEntry
{
    PacemakerFactory make;
    /// The names of its message types, by their codes from FIRST_PACEMAKER_CODE.
    std::vector<std::string> messageNames;
    /// Whether it promises Lemmas 1 and 4 of the paper, in turns of k views; `explore` checks them.
    bool keepsFeversLemmas = false;
    /// The keys that it reads, by their names in PacemakerKeys(). A pacemaker that reads
    /// "retransmit" is held to assume reliable links when that key is not set.
    std::vector<std::string> settings;
    /// k, unless that is among its settings.
    uint32_t viewsPerTurn = 1;
    /// See LeaderSchedule.
    uint32_t roundsPerEpoch = 0;
    /// The default Γ, in Δ, and the least for which its bound holds. Null takes the core's.
    std::function<uint32_t(const CoreEntry&)> gammaInDeltas;
    /// The longest that synchrony passes without a correct leader's QC, if f nodes are faulty and
    /// lead at most `run` turns in a row. Null takes Fever's ℓ.
    std::function<Duration(const Parameters&, uint32_t f, uint32_t run)> progressBound;

    /// Whether it only times intervals, so that a clock's offset and time of day mean nothing to
    /// it.
    bool onlyTimesIntervals = false;
    /// Whether it also starts its timers afresh after a restart, and so never reads the time of
    /// day.
    bool restartsItsTimers = false;
    /// What it claims beyond Fever's lemmas, if it can get out of any gap between clocks.
    std::optional<RescueClaim> rescue{};
    /// Whether its certificates can be TIMED_OUT_WITH_QC.
    bool listsHighQcs = false;
    /// Whether it heeds Parameters::reputation.
    bool followsReputation = false;

    bool Reads(const std::string& setting) const;
    uint32_t GammaInDeltas(const CoreEntry& core) const;
    /// For up to t faulty nodes. With retransmission it allows for losses before GST.
    Duration ProgressBound(const Parameters& p, const LeaderSchedule& leaders, uint32_t f) const;
};

/// How to make a fault of one kind, and which options it takes.
struct BehaviourEntry
{
    BehaviourFactory make;
    /// Whether the node asks nothing of others while the fault lasts.
    bool mute = false;
    // The options that it reads.
    bool takesTargets = false;
    bool takesDelay = false;
    std::vector<std::string> tricks; ///< What `what` may name.
    std::string onlyUnder;           ///< The one pacemaker that it knows how to attack, if any.

    /// Whether it can attack that pacemaker. One that is aimed at a rescue can attack any rescue.
    bool CanAttack(const std::string& pacemaker) const;
};

using SchemeFactory = std::function<std::shared_ptr<SignatureScheme>(uint32_t n, uint64_t seed)>;

Catalogue<PacemakerEntry>& Pacemakers();
Catalogue<PacemakerKey>& PacemakerKeys();
Catalogue<CoreEntry>& Cores();
Catalogue<BehaviourEntry>& Behaviours();
Catalogue<SchemeFactory>& SignatureSchemes();

/// Why that pacemaker cannot run that core, with the remedy; empty if it can.
std::string ObstacleToPair(const std::string& pacemaker, const std::string& core);
/// The names of the cores that can run under it.
std::vector<std::string> CoresUnder(const std::string& pacemaker);
/// Like ObstacleToPair(), of a pacemaker and leaders that are chosen by reputation.
std::string ObstacleToReputation(const std::string& pacemaker);

/// What traces call a message type. It lasts as long as `pacemaker`.
const char* NameOf(MessageType type, const PacemakerEntry& pacemaker);

} // namespace ns3::fever
