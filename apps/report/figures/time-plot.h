#pragma once

#include "plot.h"
#include "report/data/time-axis.h"

namespace ns3::fever
{

/// An empty plot on the axis, with the windows shaded. All have the same margins, and so line up.
Plot TimePlot(const TimeAxis& axis, int height);

} // namespace ns3::fever
