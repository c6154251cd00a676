#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-attribute-defaults.h"
#include "ns3/fever-helper.h"
#include "ns3/fever-wan-channel.h"

namespace ns3::fever
{

/// How long every pair's connection may take to open, on a clean network.
Duration HandshakeTime(const Scenario& scenario);
/// The scenario's `connect_timeout`, or else one that is long enough for its network.
Duration ConnectTimeoutOf(const Scenario& scenario);

/// Gives `helper` the scenario's transport and processors. `defaults` must live as long as the run.
void ChooseTransport(const Scenario& scenario, FeverHelper& helper, AttributeDefaults& defaults);

/**
 * Joins the nodes by the scenario's network; node i is at the channel's port i. `onPacket` is
 * called for each packet. `defaults` must live as long as the run.
 */
Ptr<WanChannel> InstallNetwork(const Scenario& scenario,
                               const NodeContainer& nodes,
                               AttributeDefaults& defaults,
                               const Callback<void>& onPacket);

} // namespace ns3::fever
