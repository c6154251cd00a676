#pragma once

#include "measure.h"

namespace ns3::fever
{

/// One point of a curve: a group of runs.
struct Mark
{
    std::size_t series = 0;
    /// Without `along` it is exact, and indexes any categories. Null if some run has no value.
    std::optional<Estimate> x;
    Measure y;
};

struct Curve
{
    std::string label;
    std::vector<Mark> marks; ///< In the order in which they are joined.
};

struct ReferenceCurve
{
    std::string label;
    std::optional<std::size_t> series; ///< Null if all the series agree on it.
    std::size_t number = 0;            ///< Among the figure's references.
    std::vector<std::pair<double, double>> points;
};

/// What a figure of curves shows.
struct Curves
{
    /// Throws InputError if the sweep has nothing to draw for the request.
    Curves(const SweepResults& results, const FigureRequest& request);

    Grouping grouping;
    std::vector<std::string> categories; ///< If x is not a number.
    std::vector<Curve> curves;
    std::vector<ReferenceCurve> references;
    /// The headings, and a row for each point of a curve or a reference.
    std::vector<std::vector<std::string>> data;
};

/// "a, b", or whichever of the two is not empty.
std::string WithComma(const std::string& first, const std::string& second);

} // namespace ns3::fever
