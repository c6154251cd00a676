#include "sweep.h"

#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/text/quoting.h"

#include <nlohmann/json.hpp>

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
    return "runs/" + points[PointOf(run)].id + "-" + std::to_string(SeedOf(run));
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
    return DescribePoint(PointOf(run)) + (keys.empty() ? "" : ", ") +
           "seed = " + std::to_string(SeedOf(run));
}

std::string
SweepJson(const Sweep& sweep)
{
    nlohmann::ordered_json json{{"format", SWEEP_FORMAT},
                                {"name", sweep.name},
                                {"program", sweep.program},
                                {"keys", sweep.keys},
                                {"units", sweep.units},
                                {"seeds", sweep.seeds},
                                {"time_limit", sweep.timeLimit},
                                {"figures", sweep.figures}};
    for (const SweepPoint& point : sweep.points)
    {
        json["points"].push_back(
            {{"id", point.id}, {"labels", point.labels}, {"cells", point.cells}});
    }
    return json.dump(1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

Sweep
ReadSweep(const std::filesystem::path& folder)
{
    const std::string file = Quoted((folder / "sweep.json").string());
    const std::string damaged =
        file + " is damaged; run the sweep again with --force, or with another --out";
    // Both name folders, which a later sweep moves.
    const auto isHash = [](const std::string& text) {
        return !text.empty() && text.find_first_not_of("0123456789abcdef") == std::string::npos;
    };
    Sweep sweep;
    try
    {
        const auto json = nlohmann::ordered_json::parse(StoredText(folder / "sweep.json"));
        if (json.at("format").get<int>() > SWEEP_FORMAT)
        {
            throw InputError(file + " was written by a later release of fever; use that one");
        }
        json.at("name").get_to(sweep.name);
        json.at("program").get_to(sweep.program);
        json.at("keys").get_to(sweep.keys);
        json.at("units").get_to(sweep.units);
        json.at("seeds").get_to(sweep.seeds);
        json.at("time_limit").get_to(sweep.timeLimit);
        json.at("figures").get_to(sweep.figures);
        for (const auto& point : json.at("points"))
        {
            sweep.points.push_back({point.at("id"), point.at("labels"), point.at("cells")});
        }
    }
    catch (const nlohmann::json::exception&)
    {
        throw InputError(damaged);
    }
    const auto isWhole = [&](const SweepPoint& point) {
        return isHash(point.id) && point.labels.size() == sweep.keys.size() &&
               point.cells.size() == sweep.keys.size();
    };
    if (sweep.Runs() == 0 || !isHash(sweep.program) || sweep.units.size() != sweep.keys.size() ||
        !std::all_of(sweep.points.begin(), sweep.points.end(), isWhole))
    {
        throw InputError(damaged);
    }
    return sweep;
}

} // namespace ns3::fever
