#pragma once

#include "exchange.h"
#include "report/figures/figure.h"

namespace ns3::fever
{

/// A few words for a legend, such as "lost: dropped by a window".
std::string NameOf(Fate fate);

/// A row for each leader's attempt to gather a quorum.
Table QuorumTable(const Exchange& exchange);

/// The messages that were lost or ignored, with the reason. Like ones share a row.
Table MishapTable(const Exchange& exchange);

/// A row for each message.
Table FlightData(const Exchange& exchange);

} // namespace ns3::fever
