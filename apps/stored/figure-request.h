#pragma once

#include "scenario/setting.h"

#include <map>

namespace ns3::fever
{

/// An expression over the columns of runs.csv, and what a figure calls it.
struct Plotted
{
    std::string label;
    std::string expression;
};

/// One [[sweep.figure]].
struct FigureRequest
{
    std::string name; ///< Of its files.
    std::string title;
    std::string x;
    std::vector<Plotted> y;
    std::vector<std::string> series;
    std::vector<Plotted> references;
    /// If it is given, the figure is a map of it over the keys x and y.
    std::string colour;
    std::string xLabel;
    std::string yLabel;
    std::string colourLabel;
    bool logX = false;
    bool logY = false;
    bool logColour = false;
    /// Only the runs for which this is true, if it is given, ...
    std::string condition;
    /// ... and which have one of the listed values in each of these columns.
    std::map<std::string, std::vector<std::string>> only;
    /// If it is given, the swept key whose values are a curve's points, and x is measured at each.
    std::string along;
    /// Whether the figure is the distribution of transactions' latency. It then has no x or y.
    bool cdf = false;
    /// New names for the legend's entries, or for their parts.
    std::map<std::string, std::string> legend;
    /// The ends of the axes, if they are not to follow from the points.
    std::optional<std::pair<double, double>> xRange;
    std::optional<std::pair<double, double>> yRange;
};

/// Reads a list of figures of a sweep over `keys`. Throws InputError.
std::vector<FigureRequest> ReadFigures(const Setting& list, const std::vector<std::string>& keys);

} // namespace ns3::fever
