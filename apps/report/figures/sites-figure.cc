#include "run-figures.h"
#include "support/text/numbers.h"
#include "topology/topology.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_SITES_DRAWN = 40;

/// A site of the topology that has nodes.
struct UsedSite
{
    std::size_t index;
    uint32_t nodes = 0;
};

std::vector<UsedSite>
UsedSites(const Scenario& scenario)
{
    const std::vector<std::size_t>& indices = scenario.placement->indices;
    std::vector<UsedSite> used;
    std::map<std::size_t, std::size_t> placeOf;
    for (NodeId node = 0; node < scenario.protocol.nodes; ++node)
    {
        const std::size_t index = indices[node % indices.size()];
        if (placeOf.try_emplace(index, used.size()).second)
        {
            used.push_back({index});
        }
        ++used[placeOf[index]].nodes;
    }
    return used;
}

/// Longitudes, with the seam moved into any gap of over 180°, to keep the Pacific whole.
class Projection
{
  public:
    explicit Projection(const Topology& topology)
    {
        std::set<double> longitudes;
        for (const std::optional<Coordinates>& place : topology.coordinates)
        {
            if (place)
            {
                longitudes.insert(place->longitude);
            }
        }
        double previous = *longitudes.begin();
        for (const double longitude : longitudes)
        {
            m_seam = longitude - previous > 180 ? longitude : m_seam;
            previous = longitude;
        }
    }

    std::vector<double> operator()(Coordinates place) const
    {
        return {place.longitude + (place.longitude < m_seam ? 360 : 0), place.latitude};
    }

  private:
    double m_seam = -180;
};

/// Draws the links, those that windows act on apart from the rest.
void
DrawLinks(Plot& plot, const Scenario& scenario, const Projection& project)
{
    const Topology& topology = *scenario.placement->topology;
    std::set<std::size_t> disturbed;
    for (const Window& window : scenario.windows)
    {
        disturbed.insert(window.links.begin(), window.links.end());
    }
    Rows plain;
    Rows marked;
    for (std::size_t i = 0; topology.backbone && i < topology.backbone->links.size(); ++i)
    {
        const std::optional<Coordinates>& from =
            topology.coordinates[topology.backbone->links[i].from];
        const std::optional<Coordinates>& to = topology.coordinates[topology.backbone->links[i].to];
        if (from && to)
        {
            Rows& rows = disturbed.contains(i) ? marked : plain;
            rows.insert(rows.end(), {project(*from), project(*to), {}});
        }
    }
    plot.Draw(plain, "with lines lw 1 lc rgb '#b5b5b5'", "link");
    plot.Draw(marked, std::string("with lines lw 2.5 lc rgb ") + RED, "cut or congested");
}

/// Gives a degree north the length that it has on the ground, against a degree east.
void
FrameMap(Plot& plot, const Rows& points)
{
    Extent east;
    Extent north;
    for (const std::vector<double>& point : points)
    {
        for (const double margin : {-0.5, 0.5})
        {
            east.Include(point[0] + margin);
            north.Include(point[1] + margin);
        }
    }
    const auto [left, right] = east.Padded(0.08, 0.08);
    const auto [bottom, top] = north.Padded(0.1, 0.12);
    const double shrink = std::max(0.2, std::cos((bottom + top) / 2 * std::numbers::pi / 180));
    constexpr double ASPECT = 2.3;
    const double height = std::max(top - bottom, (right - left) * shrink / ASPECT);
    const double width = height * ASPECT / shrink;
    plot.Axis("x", "degrees east", {(left + right - width) / 2, (left + right + width) / 2});
    plot.Axis("y", "degrees north", {(bottom + top - height) / 2, (bottom + top + height) / 2});
}

Figure
SiteMap(const Scenario& scenario, const std::vector<UsedSite>& used)
{
    const Topology& topology = *scenario.placement->topology;
    const Projection project(topology);
    Plot plot(900, 450);
    Rows all;
    for (const std::optional<Coordinates>& place : topology.coordinates)
    {
        if (place)
        {
            all.push_back(project(*place));
        }
    }
    FrameMap(plot, all);
    DrawLinks(plot, scenario, project);

    Table data{{"number", "site", "nodes", "latitude", "longitude"}};
    Rows occupied;
    for (const UsedSite& site : used)
    {
        const std::string number = std::to_string(data.size() - 1);
        data.push_back({number, topology.sites[site.index], std::to_string(site.nodes)});
        const std::optional<Coordinates>& place = topology.coordinates[site.index];
        data.back().push_back(place ? NumberCell(place->latitude) : "");
        data.back().push_back(place ? NumberCell(place->longitude) : "");
        if (!place)
        {
            continue;
        }
        const std::vector<double>& point = occupied.emplace_back(project(*place));
        if (used.size() <= MOST_SITES_DRAWN)
        {
            plot.Label(number,
                       NumberCell(point[0]) + "," + NumberCell(point[1]),
                       std::string("center front offset 0,0.8 font ',11' tc rgb ") + INK);
        }
    }
    plot.Draw(occupied.size() < all.size() ? all : Rows(),
              "with points pt 7 ps 0.4 lc rgb '#999999'",
              "site");
    plot.Draw(occupied, "with points pt 7 ps 0.8 lc rgb " + SeriesColour(0), "site with nodes");
    const std::size_t unplaced = used.size() - occupied.size();
    return {"sites",
            "Where the nodes are",
            "Sites are numbered as in the table of delays." +
                (unplaced == 0 ? "" : fmt::format(" Sites with no known place: {}.", unplaced)),
            plot,
            data,
            all.size() == 1};
}

Figure
DelayMatrix(const Topology& topology, std::vector<UsedSite> used)
{
    const std::size_t total = used.size();
    used.resize(std::min(total, MOST_SITES_DRAWN));
    const auto count = static_cast<double>(used.size());
    const auto milliseconds = [&](std::size_t from, std::size_t to) {
        return 1000 * topology.delay[used[from].index][used[to].index].InSeconds();
    };
    Rows cells;
    Table data{{"from", "to", "one_way_s"}};
    std::vector<Tick> names;
    std::vector<Tick> numbers;
    double longest = 0;
    for (std::size_t from = 0; from < used.size(); ++from)
    {
        const std::string& name = topology.sites[used[from].index];
        names.push_back({static_cast<double>(from), fmt::format("{} · {}", name, from)});
        numbers.push_back({static_cast<double>(from), std::to_string(from)});
        for (std::size_t to = 0; to < used.size(); ++to)
        {
            cells.push_back({static_cast<double>(to), names.back().at, 0.49, 0.48});
            cells.back().push_back(milliseconds(from, to));
            longest = std::max(longest, cells.back().back());
            data.push_back({name,
                            topology.sites[used[to].index],
                            ExactSeconds(topology.delay[used[from].index][used[to].index])});
        }
    }
    Plot plot(900, 80 + std::max(140, 20 * static_cast<int>(used.size())));
    plot.Axis("x", "to", {-0.5, count - 0.5});
    plot.Axis("y", "", {count - 0.5, -0.5});
    plot.Axis("cb", "one way (ms)", {0, longest});
    plot.Set("tics font ',11'");
    plot.Ticks("x", numbers);
    plot.Categories("y", names);
    plot.Set("palette defined (0 '#f3f8fc', 1 '#7db8e0', 2 '#12406b')");
    for (const std::vector<double>& cell : used.size() <= 21 ? cells : Rows())
    {
        const std::string text =
            Rounded(cell[4] < 10 ? std::round(cell[4] * 100) / 100 : std::round(cell[4]));
        // Either all cells have their number, or none has.
        constexpr double CELL_CHARACTERS = 5.5;
        plot.LabelIfRoom(text,
                         NumberCell(cell[0]) + "," + NumberCell(cell[1]),
                         std::string("center front font ',10' tc rgb ") +
                             (cell[4] > 0.65 * longest ? "'#ffffff'" : INK),
                         static_cast<double>(text.size()) / (CELL_CHARACTERS * count));
    }
    plot.Draw(cells, "using 1:2:3:4:5 with boxxyerror fs solid noborder lc palette");
    return {"site-delays",
            "Delays between the sites",
            "Each cell is the one-way delay from its row's site to its column's site. It leaves "
            "out jitter, queues and cut links." +
                (total == used.size()
                     ? ""
                     : fmt::format(
                           " These are the first {} of {} sites; fever topology --json gives all.",
                           used.size(),
                           total)),
            plot,
            data,
            used.size() == 1};
}

} // namespace

std::vector<Figure>
SiteFigures(const Scenario& scenario)
{
    const Topology& topology = *scenario.placement->topology;
    const std::vector<UsedSite> used = UsedSites(scenario);
    std::vector<Figure> figures;
    const auto isPlaced = [&](const UsedSite& site) {
        return site.index < topology.coordinates.size() && topology.coordinates[site.index];
    };
    if (std::ranges::any_of(used, isPlaced))
    {
        figures.push_back(SiteMap(scenario, used));
    }
    figures.push_back(DelayMatrix(topology, used));
    return figures;
}

} // namespace ns3::fever
