#pragma once

#include "fever-parameters.h"

namespace ns3::fever
{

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

    /**
     * Fills in every default, but draws nothing: Parameters::relaySeed is left empty.
     * Throws std::invalid_argument if the settings make no sense.
     */
    Parameters ToParameters() const;
};

} // namespace ns3::fever
