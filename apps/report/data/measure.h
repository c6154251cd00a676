#pragma once

#include "grouping.h"
#include "statistics.h"

namespace ns3::fever
{

/// One quantity over a group.
struct Measure
{
    std::size_t runs = 0;
    std::size_t neverRecovered = 0; ///< Runs that have no value for that reason, ...
    std::size_t failed = 0;         ///< ... because they did not finish, ...
    std::size_t undefined = 0;      ///< ... or for another.
    std::size_t understated = 0;    ///< Runs whose value is a latency that a backlog flatters.
    std::size_t overloaded = 0;     ///< Runs whose outcome is that.
    /// Only if every run has a value: a mean of the others would flatter.
    std::optional<Estimate> estimate;
    std::vector<double> values;

    /// "2/10 no QC".
    std::string WhyNone() const;
};

/// One for each group.
std::vector<Measure> MeasureGroups(const SweepResults& results,
                                   const Grouping& grouping,
                                   const std::string& expression);

/// A warning for a caption, if a backlog flatters any of these; or else "".
std::string BacklogNote(const std::vector<Measure>& measures);

/// The headings and cells that a measure has in a figure's data.
std::vector<std::string> MeasureHeadings();
std::vector<std::string> MeasureCells(const Measure& measure);

} // namespace ns3::fever
