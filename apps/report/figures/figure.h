#pragma once

#include "plot.h"

#include <string>
#include <vector>

namespace ns3::fever
{

/// Rows of cells, the headings first.
using Table = std::vector<std::vector<std::string>>;

struct Figure
{
    std::string name; ///< Of its files.
    std::string title;
    std::string caption;
    Plot plot;
    Table data;
    /// Whether it has a single dot, so that the page leaves it out. Its files are still written.
    bool trivial = false;
};

} // namespace ns3::fever
