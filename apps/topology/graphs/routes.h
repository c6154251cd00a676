#pragma once

#include "topology/topology.h"

#include "ns3/fever-routes.h"

namespace ns3::fever
{

/// Without capacities. Tables and packets both take their routes from it, so they break ties alike.
LinkGraph RoutingGraphOf(const Backbone& backbone);

/// Sets `delay` and `loss` from the route of least delay for each pair; the diagonal is zero.
void FillRouteDelays(Topology& topology, const Backbone& backbone);

} // namespace ns3::fever
