#pragma once

#include "records.h"
#include "topology/topology.h"

#include <optional>

namespace ns3::fever
{

/// Negative for a heading that speaks of a source, positive for a target, else zero.
int EndpointSide(std::string_view heading);

/// Whether one heading speaks of a source, and another of a target.
bool NamesBothEnds(const std::vector<std::string>& headings);

/// Whether the headings speak of delays, or of sources and targets.
bool HeadingsSuggestPairs(const Records& records);

/// What was measured, if each record is a source, a target and a delay; zero where there are gaps.
std::optional<Topology> ReadLongTable(const TextFile& file,
                                      const Records& records,
                                      const TopologyOptions& options,
                                      DelayStatistic statistic);

} // namespace ns3::fever
