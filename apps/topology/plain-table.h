#pragma once

#include "topology.h"

#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

// The headings of the plain format's delays. They leave nothing to assume.
constexpr std::string_view PLAIN_DELAY_HEADING = "one_way_ms";
constexpr std::string_view PLAIN_P90_HEADING = "p90_one_way_ms";

struct PlainTable
{
    std::string text;
    std::vector<std::string> warnings; ///< What the topology has and the text lacks.
};

/// The topology as CSV of from,to,one_way_ms, which reads back with the same sites and delays.
PlainTable WritePlainTable(const Topology& topology);

} // namespace ns3::fever
