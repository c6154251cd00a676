#pragma once

#include "page.h"

namespace ns3::fever
{

/// The report of the sweep in `folder`, finished or not. Figures that it cannot draw add warnings.
Page SweepPage(const std::filesystem::path& folder, std::vector<std::string>& warnings);

} // namespace ns3::fever
