#pragma once

#include "stored-run.h"

namespace ns3::fever
{

/// The messages that one direction of one link was given, in bits a second.
struct LinkLoad
{
    std::string name;
    double mean = 0;
    double peak = 0;     ///< In its busiest whole second, or in the stretch if that is shorter.
    double capacity = 0; ///< 0 is unlimited.
};

/// The links that carried anything from `from` to `to`, the fullest first: each node's link to and
/// from the network, and the links of a graph if packets cross them and none is ever cut.
std::vector<LinkLoad> ReadLinkLoads(const Scenario& scenario,
                                    const std::filesystem::path& trace,
                                    GlobalTime from,
                                    GlobalTime to);

} // namespace ns3::fever
