#pragma once

#include "scenario.h"
#include "topology/topology.h"

#include "ns3/fever-routes.h"

namespace ns3::fever
{

/// A node's access link, in bits a second; 0 is unlimited.
struct AccessRates
{
    uint64_t up;
    uint64_t down;
};

/// One for each node.
std::vector<AccessRates> AccessRatesOf(const Scenario& scenario);

/// The scenario's backbone, with each link's capacity and background load.
LinkGraph LinkGraphOf(const Scenario& scenario, const Backbone& backbone);

} // namespace ns3::fever
