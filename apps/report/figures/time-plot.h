#pragma once

#include "plot.h"
#include "report/data/time-axis.h"

namespace ns3::fever
{

/// An empty plot on the axis, with the windows shaded. All have the same margins, and so line up.
Plot TimePlot(const TimeAxis& axis, int height);

/// Shades a plot's whole height between two x, by default as a window.
void ShadeBetween(Plot& plot,
                  double left,
                  double right,
                  const std::string& fill = "fc rgb '#e4e4ec' fs solid 1");

} // namespace ns3::fever
