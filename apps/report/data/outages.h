#pragma once

#include "ns3/fever-time.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

struct Stretch
{
    GlobalTime start;
    GlobalTime end;
    std::string kind;
};

/// When windows were open, and which parts of them the simulator skipped. Each list is in order.
struct Outages
{
    std::vector<Stretch> windows; ///< Those that overlap are one.
    std::vector<Stretch> skips;

    static Outages Read(const std::filesystem::path& trace, GlobalTime end);
    bool InWindow(GlobalTime time) const;
};

} // namespace ns3::fever
