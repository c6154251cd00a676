#pragma once

#include "fever-leaders.h"

#include <functional>

namespace ns3::fever
{

/// The ways to choose leaders. doc/pacemakers.md explains each.
std::vector<std::string> LeaderOrders();

/// What a user chooses for a committee of replicas. The names are those of the catalogues.
struct CommitteeSettings
{
    uint32_t n = 4;
    std::string pacemaker = "fever";
    std::string core = "chained";
    std::string crypto = "threshold";
    Duration delta = Duration::Secs(1);
    Duration gamma; ///< 0 takes the default of the pacemaker and core.
    bool randomLeaders = false;
    PacemakerValues keys; ///< Those of PacemakerKeys() that do not take their default.
    uint32_t blockTxs = 400;
    uint32_t txSize = 512;
    /// One of LeaderOrders(). `randomLeaders` overrules it.
    std::string leaders = "round-robin";
    uint32_t batchTxs = 0; ///< See Parameters.

    /// `leaders`, or "random" if `randomLeaders` is set.
    std::string LeaderOrder() const;
    /// Who leads each turn, before any ban. `drawSeed` is called once if the order is random.
    LeaderSchedule Schedule(const std::function<uint64_t()>& drawSeed) const;

    /**
     * Fills in every default, but draws nothing: Parameters::relaySeed is left empty.
     * Throws std::invalid_argument if the settings make no sense.
     */
    Parameters ToParameters() const;
};

} // namespace ns3::fever
