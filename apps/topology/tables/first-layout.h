#pragma once

#include "layout.h"

namespace ns3::fever
{

/// ChooseLayout as the first reader does it. Stored runs depend on its mistakes, so they stay.
ChosenLayout ChooseFirstLayout(std::span<const TextRow> rows, const TopologyOptions& options);

} // namespace ns3::fever
