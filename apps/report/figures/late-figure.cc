#include "run-figures.h"

#include "ns3/fever-late-message.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

Figure
LateMessagesFigure(const StoredRun& run)
{
    const std::vector<NamedValues>& messages = run.lateMessages;
    const std::string prefix = "parts.";
    std::vector<std::string> keys;
    for (const NamedValues& message : messages)
    {
        for (const auto& [name, value] : message)
        {
            if (name.starts_with(prefix) && std::ranges::count(keys, name) == 0)
            {
                keys.push_back(name);
            }
        }
    }

    Plot plot(960, 130 + 50 * static_cast<int>(messages.size()));
    plot.Set(ByMedium("lmargin at screen 0.27", "lmargin"));
    Table data{{"from", "to", "type", "sent", "arrived"}};
    std::vector<Tick> names;
    for (const NamedValues& message : messages)
    {
        std::vector<std::string> row;
        for (const std::string& field : data[0])
        {
            row.push_back(TextOf(message, field));
        }
        names.push_back({-static_cast<double>(names.size()),
                         fmt::format("{}, node {} to {}", row[2], row[0], row[1])});
        data.push_back(row);
    }
    std::size_t colours = 0;
    std::vector<double> ends(messages.size());
    for (const std::string& field : keys)
    {
        const std::string key = field.substr(prefix.size());
        data[0].push_back(key);
        Rows boxes;
        for (std::size_t i = 0; i < messages.size(); ++i)
        {
            data[i + 1].push_back(TextOf(messages[i], field));
            if (const double seconds = NumberOf(messages[i], field).value_or(0); seconds > 0)
            {
                boxes.push_back({ends[i] + seconds / 2, names[i].at, seconds / 2, 0.3});
                ends[i] += seconds;
            }
        }
        plot.Draw(boxes,
                  "using 1:2:3:4 with boxxyerror " + SeriesFill(colours),
                  DelayPartInWords(key));
        colours += boxes.empty() ? 0 : 1;
    }
    Rows dues;
    for (std::size_t i = 0; i < messages.size(); ++i)
    {
        const double allowed = NumberOf(messages[i], "allowed").value_or(0);
        dues.insert(dues.end(), {{allowed, names[i].at - 0.45}, {allowed, names[i].at + 0.45}, {}});
    }
    plot.Draw(dues, std::string("with lines lw 2 lc rgb ") + INK, "due");

    Extent extent;
    extent.Include(0);
    extent.Include(*std::ranges::max_element(ends));
    plot.Axis("x", "time since it was sent (s)", extent.Padded(0, 0.05));
    plot.Axis("y", "", {names.back().at - 0.6, 0.6});
    plot.Categories("y", names);
    return {"late-messages",
            "Why messages were late",
            std::string(messages.size() == 1
                            ? "The bar is a message that missed Δ. "
                            : "The upper bar is the first message that missed Δ, and the lower "
                              "bar is the one that missed it by most. ") +
                "Each colour is the time spent on one cause, not the order in which it was spent.",
            plot,
            data};
}

} // namespace ns3::fever
