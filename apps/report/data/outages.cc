#include "outages.h"

#include "trace-reader.h"

#include <algorithm>

namespace ns3::fever
{

Outages
Outages::Read(const std::filesystem::path& trace, GlobalTime end)
{
    Outages outages;
    std::vector<Stretch>& windows = outages.windows;
    std::size_t open = 0;
    const auto onLine = [&](const TraceLine& line) {
        if (line.event == "skip" && GlobalTime::At(line.to) > line.time)
        {
            outages.skips.push_back({line.time, GlobalTime::At(line.to)});
        }
        else if (line.event == "window" && line.flag)
        {
            if (open++ == 0 && (windows.empty() || windows.back().end < line.time))
            {
                windows.push_back({line.time, end, line.text});
            }
            windows.back().end = end;
            windows.back().kind = windows.back().kind == line.text ? line.text : "windows";
        }
        else if (line.event == "window" && open > 0 && --open == 0)
        {
            windows.back().end = line.time;
        }
        return true;
    };
    ReadTrace(trace, onLine, {"window", "skip"});
    return outages;
}

bool
Outages::InWindow(GlobalTime time) const
{
    const auto next = std::partition_point(windows.begin(), windows.end(), [time](const auto& one) {
        return one.end <= time;
    });
    return next != windows.end() && next->start <= time;
}

} // namespace ns3::fever
