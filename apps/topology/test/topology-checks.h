#pragma once

#include "support/test/refusal.h"
#include "topology/topology.h"

#include <numbers>

namespace ns3::fever
{

/// Along the equator or a meridian.
constexpr double KM_PER_DEGREE = 6371 * std::numbers::pi / 180;

inline Topology
TopologyOf(const std::string& text, const TopologyOptions& options = {})
{
    return ParseTopology(DecodeText("wan", text), options);
}

inline double
MillisBetween(const Topology& topology, std::string_view from, std::string_view to)
{
    return static_cast<double>(
               topology.delay[FindSite(topology, from)][FindSite(topology, to)].ns) /
           1e6;
}

/// Whether one of the warnings has each of `parts`.
inline testing::AssertionResult
WarnsOf(const Topology& topology, const std::vector<std::string>& parts)
{
    for (const std::string& warning : topology.warnings)
    {
        if (SaysAll(warning, parts))
        {
            return testing::AssertionSuccess();
        }
    }
    return testing::AssertionFailure() << testing::PrintToString(topology.warnings);
}

inline testing::AssertionResult
IsRefusedTopology(const std::string& text,
                  const std::vector<std::string>& parts,
                  const TopologyOptions& options = {})
{
    return IsRefused([&] { TopologyOf(text, options); }, parts) << "\nfor: " << text.substr(0, 200);
}

} // namespace ns3::fever
