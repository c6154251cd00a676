#pragma once

#include "figure.h"
#include "report/data/measure.h"

namespace ns3::fever
{

// Each throws InputError if the sweep has nothing to draw for the request.

Figure LineFigure(const SweepResults& results, const FigureRequest& request);

/// One for each series.
std::vector<Figure> MapFigures(const SweepResults& results, const FigureRequest& request);

} // namespace ns3::fever
