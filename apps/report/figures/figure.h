#pragma once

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
    std::string svg;
    Table data;
};

} // namespace ns3::fever
