#pragma once

#include "figure.h"
#include "report/data/measure.h"

namespace ns3::fever
{

constexpr std::size_t MOST_CURVES = 32;

/// A sentence for a caption if a figure has more curves than it draws; or else "".
std::string NoteOnTooMany(std::size_t curves);

// Each throws InputError if the sweep has nothing to draw for the request.

Figure LineFigure(const SweepResults& results, const FigureRequest& request);

/// The latency of all the transactions of each series' runs.
Figure CdfFigure(const SweepResults& results, const FigureRequest& request);

/// One for each series.
std::vector<Figure> MapFigures(const SweepResults& results, const FigureRequest& request);

} // namespace ns3::fever
