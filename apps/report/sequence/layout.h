#pragma once

#include "exchange.h"
#include "report/figures/axis.h"

namespace ns3::fever
{

/// The messages of one type, view and fate from one row to another, at their median times.
struct Arrow
{
    std::size_t fromRow;
    std::size_t toRow;
    std::string type;
    Fate fate;
    GlobalTime sent;
    std::optional<GlobalTime> arrived;
};

/// Where an exchange's nodes and times go in its diagram.
class SequenceLayout
{
  public:
    /// `delta` sets the scale of time if there are no messages to set it.
    SequenceLayout(const Exchange& exchange, const Outages& outages, Duration delta);

    /// The nodes of each row, in order. Beyond 16 nodes, those that are alike share a row.
    const std::vector<std::vector<NodeId>>& NodesByRow() const;
    std::size_t RowOf(NodeId node) const;
    const std::vector<Arrow>& Arrows() const;

    /// From 0 to 1. Time runs evenly, but for waits in which nothing happens, which are shortened.
    double X(GlobalTime time) const;
    /// Those waits, as pairs of x.
    std::vector<std::pair<double, double>> Breaks() const;
    /// Each moment at which something happens, as seconds since `origin`.
    std::vector<Tick> Ticks(GlobalTime origin) const;

  private:
    void ChooseRows(const Exchange& exchange);
    void Bundle(const Exchange& exchange);
    void PlaceTimes(const Exchange& exchange, const Outages& outages, Duration delta);

    std::vector<std::vector<NodeId>> m_rows;
    std::vector<std::size_t> m_rowOf;
    std::vector<Arrow> m_arrows;
    std::map<GlobalTime, double> m_places;
    Duration m_longestEven; ///< A longer wait is shortened.
};

} // namespace ns3::fever
