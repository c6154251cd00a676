#pragma once

#include "graph-file.h"
#include "topology/topology.h"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::fever
{

/// Finds the quantities among the attributes of nodes and edges. Each is nothing if it is not
/// given, and an InputError if it is given but unfit.
class GraphAttributeReader
{
  public:
    /// Throws InputError if `options` name an attribute that the graph does not have.
    GraphAttributeReader(const TextFile& file,
                         const GraphFile& graph,
                         const TopologyOptions& options);

    /// What the file calls the node, or else its id.
    std::string Label(const GraphItem& node, const std::string& id) const;
    /// Nothing also if they are not degrees: FirstUnearthly() then says where.
    std::optional<Coordinates> Place(const GraphItem& node);
    /// Whether the edge's length is the great circle between its ends' numbers, taken as degrees
    /// whatever they are.
    bool IsLengthFromCoordinates(const GraphItem& edge,
                                 const GraphItem& a,
                                 const GraphItem& b) const;
    BackboneRouter Router(const GraphItem& node);

    /// One way.
    std::optional<Duration> Delay(const GraphItem& edge);
    std::optional<double> LengthKm(const GraphItem& edge) const;
    std::optional<double> Capacity(const GraphItem& edge);
    double Loss(const GraphItem& edge) const;

    /// For a warning, as links have no jitter of their own.
    void NoteJitter(const GraphItem& edge);
    /// For a warning, of an edge whose delay had to come from coordinates.
    void NoteUnusedNumbers(const GraphItem& edge);

    /// The start of a message on the first coordinates that are not degrees; empty if all were.
    const std::string& FirstUnearthly() const;
    /// What to do about a link that has no delay.
    std::string DelayRemedy() const;
    /// What had to be assumed so far.
    std::vector<std::string> Warnings() const;

  private:
    const GraphAttribute* Lookup(const GraphItem& item,
                                 const std::string& role,
                                 std::initializer_list<std::string_view> usualKeys) const;
    /// The node's latitude and longitude as they are written, if it has both.
    std::optional<std::pair<std::string, std::string>> WrittenPlace(const GraphItem& node) const;
    std::optional<double> Rate(const GraphItem& item, const GraphAttribute* attribute);
    [[noreturn]] void Refuse(const GraphItem& item,
                             const GraphAttribute& attribute,
                             const std::string& remedy) const;

    const TextFile& m_file;
    const TopologyOptions& m_options;
    bool m_shadow;
    /// Whether nodes have no coordinates but a `pos`, which may be a place or that of a drawing.
    bool m_onlyPositions = false;
    std::string m_firstUnearthly;
    std::set<std::string> m_assumptions;
    std::set<std::string> m_unusedNumbers;
    std::set<std::string> m_unusedJitter;
};

} // namespace ns3::fever
