#pragma once

#include "topology/delay-cell.h"
#include "topology/topology.h"

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace ns3::fever
{

/// Delays measured between pairs of sites, gathered from a file of any shape.
class LatencyTable
{
  public:
    LatencyTable(const TextFile& file, const TopologyOptions& options, DelayNotation notation);

    /// The index of the site of this name, in any letter case; a new name adds a site.
    std::size_t Site(std::string_view name, std::size_t line);
    /// Takes one cell; a blank one is no measurement. Throws InputError if it is no fit delay.
    void Add(std::size_t from, std::size_t to, std::string_view cell, std::size_t line);
    void Place(std::size_t site, std::optional<Coordinates> coordinates);
    void Warn(const std::string& text);
    /// Marks the start of a further table of the file, which must not contradict those before it.
    void BeginTable(std::size_t line);
    /// A sentence to add to a warning, on what neither the file nor the user said of the numbers.
    std::string AssumedNotation() const;

    /// The sites, with the one-way delay of each pair that was measured, and zero for the others.
    Topology Measured() const;

  private:
    struct Sample
    {
        std::size_t from;
        std::size_t to;
        Int128 ns;
        std::size_t tableLine; ///< Where its table begins; 0 for the first.
    };

    const TextFile& m_file;
    DelayNotation m_notation;
    bool m_roundTrip;
    bool m_kindStated;
    bool m_hasBareNumbers = false;
    std::size_t m_tableLine = 0;
    /// The pairs that have 0, -1 or NaN for a delay. Only the first few are spelt out.
    std::vector<std::string> m_unmeasured;
    std::vector<std::string> m_sites;
    std::vector<std::optional<Coordinates>> m_coordinates;
    std::unordered_map<std::string, std::size_t> m_indexByName;
    std::vector<Sample> m_samples;
    std::vector<std::string> m_warnings;
};

} // namespace ns3::fever
