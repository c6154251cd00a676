#pragma once

#include "outages.h"

#include "ns3/fever-time.h"

namespace ns3::fever
{

/**
 * The time axis that a run's figures share, cut into a fixed number of columns: that keeps a figure
 * small however long the run. If a few windows take nearly all the time, they are squeezed, so that
 * the seconds around an outage of years can still be seen.
 */
class TimeAxis
{
  public:
    static constexpr std::size_t COLUMNS = 480;
    /// Columns come in whole bins of this many.
    static constexpr std::size_t BIN = 4;

    /// A squeezed window, or the time between two, with its share of the columns.
    struct Part
    {
        GlobalTime start;
        GlobalTime end;
        bool squeezed = false;
        std::size_t columns = 0;
    };

    TimeAxis(GlobalTime from, GlobalTime to, const Outages& outages);

    /// Where a column begins. COLUMNS gives the end.
    GlobalTime Edge(std::size_t column) const;
    /// From 0 to COLUMNS.
    double X(GlobalTime time) const;
    std::size_t ColumnOf(GlobalTime time) const;
    bool IsSqueezed() const;
    bool IsSqueezed(std::size_t column) const;
    const std::vector<Part>& Parts() const;
    const std::vector<Stretch>& Windows() const;

  private:
    void Divide(GlobalTime from, GlobalTime to);

    const Outages& m_outages;
    std::vector<Part> m_parts;
    std::vector<GlobalTime> m_edges;
};

} // namespace ns3::fever
