#pragma once

#include "exchange.h"
#include "report/figures/figure.h"

namespace ns3::fever
{

/// The message sequence diagram: a line for each node, and an arrow for each message.
Figure SequenceFigure(const StoredRun& run, const Exchange& exchange, const Outages& outages);

} // namespace ns3::fever
