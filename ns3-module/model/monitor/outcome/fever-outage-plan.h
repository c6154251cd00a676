#pragma once

#include "ns3/fever-terms.h"

namespace ns3::fever
{

// What the planned windows hold in store after the end of a run. Mild windows do not count.

bool HasOutageAfter(const Terms& terms, GlobalTime time);

/**
 * A duration for the run that gives it at least `calm` more time outside outages after `time`.
 * It is a round number, or else the moment at which a repeating outage would begin again. Null if
 * the outages never leave that much.
 */
std::optional<Duration> DurationWithCalm(const Terms& terms, GlobalTime time, Duration calm);

} // namespace ns3::fever
