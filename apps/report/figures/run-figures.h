#pragma once

#include "figure.h"
#include "report/data/run-series.h"
#include "time-plot.h"

namespace ns3::fever
{

/// What the figures on the time axis are drawn from.
struct Timelines
{
    const StoredRun& run;
    const TimeAxis& axis;
    const RunSeries& series;
};

/// A row for each node: when it led, formed QCs and lagged, and whether it is faulty.
Figure NodesFigure(const Timelines& timelines);
Figure ViewsFigure(const Timelines& timelines);
Figure GapFigure(const Timelines& timelines);
Figure HeightFigure(const Timelines& timelines);
Figure WordsFigure(const Timelines& timelines);
Figure DelayFigure(const Timelines& timelines);

/// Where the time of the summary's late messages went. There must be one.
Figure LateMessagesFigure(const StoredRun& run);

/// The distribution of transactions' latency; null if the run has stored none.
std::optional<Figure> CdfFigure(const StoredRun& run);

/// Each recovery's latency, and then its pacemaker messages, against their bounds.
std::vector<Figure> RecoveryFigures(const StoredRun& run);

/// There must be a load.
Figure LinksFigure(const std::vector<LinkLoad>& loads);

/// A map of the topology's sites, if their places are known, and their delays.
std::vector<Figure> SiteFigures(const Scenario& scenario);

/// The `from` and `to` cells, in exact seconds, of `count` columns.
std::vector<std::string> TimeCells(const TimeAxis& axis, std::size_t column, std::size_t count = 1);

/// Makes the y axis a row for each name, from the top down. A row that is faulty is named in red.
void NameRows(Plot& plot, const std::vector<std::pair<std::string, bool>>& names);

/// "3 us-east-1", or "0–31".
std::string NameOf(const Lane& lane);

} // namespace ns3::fever
