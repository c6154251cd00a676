#pragma once

#include "support/files/text-file.h"
#include "topology-options.h"

#include "ns3/fever-time.h"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

constexpr std::size_t MAX_TOPOLOGY_BYTES = std::size_t{64} << 20;
constexpr std::size_t MAX_SITES = 2000;
constexpr std::size_t MAX_LINKS = 100'000;

/// One way between two nodes at the same site, where the file does not say.
constexpr Duration DEFAULT_LOCAL_DELAY = Duration::Micros(250);

/// In degrees, north and east.
struct Coordinates
{
    double latitude = 0;
    double longitude = 0;
};

/// One direction of a link.
struct LinkDirection
{
    Duration delay;
    std::optional<double> capacity; ///< Bits a second, if the file says.
    double loss = 0;                ///< The chance that a packet is lost.
};

struct BackboneLink
{
    std::string name; ///< Unique: "a--b", or "a--b#1", "a--b#2" where there are several.
    std::size_t from = 0;
    std::size_t to = 0; ///< Never the same as `from`.
    LinkDirection forward;
    LinkDirection backward;
};

struct BackboneRouter
{
    /// Bits a second on the access link of a host here, if the file says.
    std::optional<double> hostUp;
    std::optional<double> hostDown;
};

/// A connected graph. Router i is site i, and has its name.
struct Backbone
{
    std::vector<BackboneRouter> routers;
    std::vector<BackboneLink> links;
};

/// Sites, and the delays between them.
struct Topology
{
    std::vector<std::string> sites;
    /// One way, from the row's site to the column's; always above zero.
    std::vector<std::vector<Duration>> delay;
    /// For each site, whether the delay within it is our default because the file gave none.
    std::vector<bool> assumedLocalDelay;
    /// A few words on where the delays come from: "latency table ...", "distance model".
    std::string basis;
    /// Each names the file. Those of the TextFile are among them.
    std::vector<std::string> warnings;
    /// For each site, where it is, if that is known.
    std::vector<std::optional<Coordinates>> coordinates;
    /// A few words on the shape that was found in the file: "square table", "GML graph".
    std::string format;
    /// Whether `delay` comes from a table of delays, and not from distances or routes.
    bool tabulated = false;
    /// One way, by how much each pair's 90th percentile exceeds `delay`. Empty before AddJitter.
    std::vector<std::vector<Duration>> jitter;
    /// For a graph; `delay` is then that of the route with the least delay.
    std::optional<Backbone> backbone;
    /// The chance of loss on each of those routes, and within each site. Empty if there is none.
    std::vector<std::vector<double>> loss;
};

/// Throws InputError if the file cannot be understood.
Topology ParseTopology(const TextFile& file, const TopologyOptions& options);

/// Sets `topology.jitter` from a second table, of 90th percentiles, laid out like the first.
void AddJitter(Topology& topology, const TextFile& p90, const TopologyOptions& options);

/// The file of a topology that is compiled into the program, if there is one of this name.
std::optional<TextFile> BuiltInTopology(std::string_view name);
std::vector<std::string> BuiltInTopologyNames();
/// Throws InputError if `name` looks like a built-in topology's, and is no file in `folder`.
void RefuseUnknownTopologyName(const std::string& name, const std::filesystem::path& folder);

/// The index of the site that `name` means. Throws InputError if there is none, or several.
std::size_t FindSite(const Topology& topology, std::string_view name);

/// The indices of the links that `name` means: "a--b" is every link between two sites, given in
/// either order and as FindSite takes them; "a--b#2" is one of them. Throws InputError if none.
std::vector<std::size_t> FindLinks(const Topology& topology, std::string_view name);

} // namespace ns3::fever
