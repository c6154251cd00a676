#include "run-record.h"

#include "summary-json.h"
#include "support/files/output-file.h"
#include "support/json/own-json.h"
#include "support/text/numbers.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Every scalar under `value`, by its dotted path. Lists have no column.
void
AddScalars(const std::string& name, const Json& value, Cells& cells)
{
    if (value.is_object())
    {
        ForEachLeaf(value, name + ".", [&cells](const std::string& path, const Json& leaf) {
            AddScalars(path, leaf, cells);
        });
    }
    else if (value.is_number_float())
    {
        cells.emplace_back(name, NumberCell(value.get<double>()));
    }
    else if (value.is_boolean())
    {
        cells.emplace_back(name, value.get<bool>() ? "1" : "0"); // R reads "true" as text.
    }
    else if (value.is_string())
    {
        cells.emplace_back(name, value.get<std::string>());
    }
    else if (!value.is_array())
    {
        cells.emplace_back(name, value.is_null() ? "" : value.dump());
    }
}

void
AddRecoveries(const Json& all, Cells& cells)
{
    cells.emplace_back("recoveries", std::to_string(all.size()));
    if (all.empty())
    {
        return;
    }
    std::vector<Recovery> recoveries;
    for (const Json& stored : all)
    {
        Recovery& recovery = recoveries.emplace_back();
        recovery.interval = FromSeconds(stored.at("interval").get<double>());
        if (!stored.at("latency").is_null())
        {
            recovery.latency = FromSeconds(stored.at("latency").get<double>());
        }
    }
    const Recovery* const slowest = SlowestRecovery(recoveries);
    cells.emplace_back("recovered", slowest->latency ? "1" : "0");
    AddScalars("recovery", all[slowest - recoveries.data()], cells);
    if (all[0].contains("catch_up"))
    {
        const auto caughtUp = [](const Json& one) { return !one.at("catch_up").is_null(); };
        cells.emplace_back("caught_up", std::all_of(all.begin(), all.end(), caughtUp) ? "1" : "0");
    }
}

Cells
CellsOf(const Json& summary)
{
    Cells cells;
    for (const auto& item : summary.items())
    {
        // Explanations have no column. Nor has a null tx_latency: its figures' columns stay empty.
        if (item.key() != "checks" && item.key() != "explanation" &&
            !(item.key() == "tx_latency" && item.value().is_null()))
        {
            AddScalars(item.key(), item.value(), cells);
        }
    }
    AddRecoveries(summary.at("recoveries"), cells);
    for (const auto& check : summary.at("checks").items())
    {
        AddScalars("checks." + check.key(), check.value().at("status"), cells);
    }
    return cells;
}

} // namespace

RunRecord
ReadRunRecord(const std::filesystem::path& folder)
{
    RunRecord record;
    std::error_code error;
    if (std::filesystem::file_size(folder / "summary.json", error) > 0 && !error)
    {
        ReadOwnJson(folder / "summary.json", [&record](const Json& summary) {
            record = {"ok", "", 0, CellsOf(summary)};
        });
    }
    else if (std::filesystem::exists(folder / "failure.json", error))
    {
        ReadOwnJson(folder / "failure.json", [&record](const Json& failure) {
            record = {failure.at("status"), failure.at("error"), failure.at("time_limit")};
        });
    }
    return record;
}

void
RecordFailure(const std::filesystem::path& folder, const RunRecord& failure)
{
    const Json json{{"status", failure.status},
                    {"error", failure.error},
                    {"time_limit", failure.timeLimit}};
    std::filesystem::create_directories(folder);
    WriteWholeFile(folder / "failure.json", JsonText(json, 2) + "\n");
}

Cells
BlankCells(bool emulated)
{
    Summary summary;
    summary.duration = Duration::Secs(1);
    summary.recoveries.emplace_back();
    summary.backlog.emplace();
    return CellsOf(Json::parse(
        SummaryJson(summary, emulated ? std::optional(EmulationRecord()) : std::nullopt)));
}

} // namespace ns3::fever
