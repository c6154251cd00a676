#include "run-figures.h"
#include "support/text/numbers.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

Figure
LinksFigure(const std::vector<LinkLoad>& loads)
{
    constexpr std::size_t MOST_LINKS = 10;
    Table data{{"link", "mean_bps", "peak_bps", "capacity_bps"}};
    for (const LinkLoad& load : loads)
    {
        data.push_back({load.name,
                        NumberCell(load.mean),
                        NumberCell(load.peak),
                        load.capacity > 0 ? NumberCell(load.capacity) : ""});
    }
    const std::size_t shown = std::min(loads.size(), MOST_LINKS);
    Plot plot(960, 100 + 22 * static_cast<int>(shown));
    plot.Set("grid noytics");
    plot.SpareRight(17); // For the labels.
    Extent extent;
    extent.Include(0);
    Rows peaks;
    Rows means;
    std::vector<Tick> names;
    for (std::size_t i = 0; i < shown; ++i)
    {
        const LinkLoad& load = loads[i];
        const auto y = static_cast<double>(i);
        const double peak = load.peak / 1e6;
        extent.Include(peak);
        peaks.push_back({peak / 2, y, peak / 2, 0.36});
        means.push_back({load.mean / 2e6, y, load.mean / 2e6, 0.18});
        names.push_back({y, load.name});
        plot.Label(load.capacity > 0 ? fmt::format("{:.{}f}% of {} Mbit/s",
                                                   100 * load.peak / load.capacity,
                                                   load.peak < load.capacity / 10 ? 2 : 0,
                                                   Rounded(load.capacity / 1e6))
                                     : "unlimited",
                   NumberCell(peak) + ", " + NumberCell(y),
                   std::string("left offset 0.6,0 font ',11' tc rgb ") +
                       (load.capacity > 0 && load.peak >= 0.8 * load.capacity ? RED : INK));
    }
    // In a stretch of a second or less, the two are the same.
    plot.Draw(loads[0].peak > loads[0].mean ? peaks : Rows(),
              "using 1:2:3:4 with boxxyerror fs solid noborder lc rgb '#a9cfe9'",
              "busiest second");
    plot.Draw(means, "using 1:2:3:4 with boxxyerror fs solid noborder lc rgb '#12406b'", "mean");
    plot.Axis("x", "Mbit/s", extent.Padded(0, 0.01));
    plot.Axis("y", "", {static_cast<double>(shown) - 0.4, -0.6});
    plot.Categories("y", names);
    return {"links",
            "The busiest links",
            "The links that came nearest to their capacity. A whole message counts at the moment "
            "when it arrives, so large messages can take a short time above 100%. Lost messages, "
            "packet headers, retransmissions and background traffic are not counted.",
            plot,
            data};
}

} // namespace ns3::fever
