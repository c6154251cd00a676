#include "sweep.h"

#include "support/input-error.h"
#include "support/json/own-json.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

std::size_t
Sweep::Runs() const
{
    return points.size() * seeds.size();
}

std::size_t
Sweep::PointOf(std::size_t run) const
{
    return run / seeds.size();
}

uint64_t
Sweep::SeedOf(std::size_t run) const
{
    return seeds[run % seeds.size()];
}

std::string
Sweep::FolderOf(std::size_t run) const
{
    return fmt::format("runs/{}-{}", points[PointOf(run)].id, SeedOf(run));
}

std::string
Sweep::DescribePoint(std::size_t point) const
{
    std::string text;
    for (std::size_t key = 0; key < keys.size(); ++key)
    {
        text += (key == 0 ? "" : ", ") + keys[key] + " = " + points[point].labels[key];
    }
    return Printable(text);
}

std::string
Sweep::Describe(std::size_t run) const
{
    return fmt::format("{}{}seed = {}",
                       DescribePoint(PointOf(run)),
                       keys.empty() ? "" : ", ",
                       SeedOf(run));
}

std::string
SweepJson(const Sweep& sweep)
{
    Json json{{"format", SWEEP_FORMAT},
              {"name", sweep.name},
              {"program", sweep.program},
              {"keys", sweep.keys},
              {"units", sweep.units},
              {"seeds", sweep.seeds},
              {"time_limit", sweep.timeLimit},
              {"figures", sweep.figures}};
    if (sweep.emulated)
    {
        json["emulated"] = true;
    }
    for (const SweepPoint& point : sweep.points)
    {
        json["points"].push_back(
            {{"id", point.id}, {"labels", point.labels}, {"cells", point.cells}});
    }
    return JsonText(json, 1) + "\n";
}

Sweep
ReadSweep(const std::filesystem::path& folder)
{
    const std::filesystem::path path = folder / "sweep.json";
    // Folders are named after these hashes, and a later sweep moves those folders.
    const auto isHash = [](const std::string& text) {
        return !text.empty() && text.find_first_not_of("0123456789abcdef") == std::string::npos;
    };
    Sweep sweep;
    const bool readable = ReadOwnJson(path, [&](const Json& json) {
        RefuseLaterFormat(json, SWEEP_FORMAT, path);
        json.at("name").get_to(sweep.name);
        json.at("program").get_to(sweep.program);
        json.at("keys").get_to(sweep.keys);
        json.at("units").get_to(sweep.units);
        json.at("seeds").get_to(sweep.seeds);
        json.at("time_limit").get_to(sweep.timeLimit);
        json.at("figures").get_to(sweep.figures);
        sweep.emulated = json.value("emulated", false);
        for (const auto& point : json.at("points"))
        {
            sweep.points.push_back({point.at("id"), point.at("labels"), point.at("cells")});
        }
    });
    const auto isWhole = [&](const SweepPoint& point) {
        return isHash(point.id) && point.labels.size() == sweep.keys.size() &&
               point.cells.size() == sweep.keys.size();
    };
    if (!readable || sweep.Runs() == 0 || !isHash(sweep.program) ||
        sweep.units.size() != sweep.keys.size() ||
        !std::all_of(sweep.points.begin(), sweep.points.end(), isWhole))
    {
        throw InputError(Quoted(path.string()) +
                         " is damaged; run the sweep again with --force, or with another --out");
    }
    return sweep;
}

} // namespace ns3::fever
