#pragma once

#include "report/figures/plot.h"

#include "ns3/fever-time.h"

#include <filesystem>

namespace ns3::fever
{

struct Stretch
{
    GlobalTime start;
    GlobalTime end;
    std::string kind;
};

/// When windows were open, and which parts of them the simulator skipped. Each list is in order.
struct Outages
{
    std::vector<Stretch> windows; ///< Those that overlap are one.
    std::vector<Stretch> skips;

    static Outages Read(const std::filesystem::path& trace, GlobalTime end);
    bool InWindow(GlobalTime time) const;
};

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

    TimeAxis(GlobalTime from, GlobalTime to, const Outages& outages);

    /// Where a column begins. COLUMNS gives the end.
    GlobalTime Edge(std::size_t column) const;
    /// From 0 to COLUMNS.
    double X(GlobalTime time) const;
    std::size_t ColumnOf(GlobalTime time) const;
    bool IsSqueezed() const;
    bool IsSqueezed(std::size_t column) const;

    /// A plot on this axis, with the windows shaded. All have the same margins, and so line up.
    Plot NewPlot(int height) const;

  private:
    struct Part
    {
        GlobalTime start;
        GlobalTime end;
        bool squeezed = false;
        std::size_t columns = 0;
    };

    void Divide(GlobalTime from, GlobalTime to);
    std::vector<Tick> Ticks() const;
    void Shade(Plot& plot) const;

    const Outages& m_outages;
    std::vector<Part> m_parts;
    std::vector<GlobalTime> m_edges;
};

} // namespace ns3::fever
