#include "run-record.h"

#include "summary-json.h"
#include "support/files/output-file.h"
#include "support/files/stored-text.h"
#include "support/text/numbers.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace ns3::fever
{
namespace
{

using RecordJson = nlohmann::ordered_json;

/// Every scalar under `value`, by its dotted path. Lists have no column.
void
AddScalars(const std::string& name, const RecordJson& value, Cells& cells)
{
    if (value.is_object())
    {
        for (const auto& item : value.items())
        {
            AddScalars(name + "." + item.key(), item.value(), cells);
        }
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
AddRecoveries(const RecordJson& all, Cells& cells)
{
    cells.emplace_back("recoveries", std::to_string(all.size()));
    if (all.empty())
    {
        return;
    }
    std::vector<Recovery> recoveries;
    for (const RecordJson& stored : all)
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
        const auto caughtUp = [](const RecordJson& one) { return !one.at("catch_up").is_null(); };
        cells.emplace_back("caught_up", std::all_of(all.begin(), all.end(), caughtUp) ? "1" : "0");
    }
}

Cells
CellsOf(const RecordJson& summary)
{
    Cells cells;
    for (const auto& item : summary.items())
    {
        // Sentences have no column, and a null in place of several figures leaves theirs empty.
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
    try
    {
        if (const std::string summary = StoredText(folder / "summary.json"); !summary.empty())
        {
            return {"ok", "", 0, CellsOf(RecordJson::parse(summary))};
        }
        if (const std::string text = StoredText(folder / "failure.json"); !text.empty())
        {
            const auto failure = RecordJson::parse(text);
            return {failure.at("status"), failure.at("error"), failure.at("time_limit")};
        }
        return {};
    }
    catch (const RecordJson::exception&)
    {
        return {};
    }
}

void
RecordFailure(const std::filesystem::path& folder, const RunRecord& failure)
{
    const RecordJson json{{"status", failure.status},
                          {"error", failure.error},
                          {"time_limit", failure.timeLimit}};
    std::filesystem::create_directories(folder);
    WriteWholeFile(folder / "failure.json",
                   json.dump(2, ' ', false, RecordJson::error_handler_t::replace) + "\n");
}

Cells
BlankCells()
{
    Summary summary;
    summary.duration = Duration::Secs(1);
    summary.recoveries.emplace_back();
    summary.backlog.emplace();
    return CellsOf(RecordJson::parse(SummaryJson(summary)));
}

} // namespace ns3::fever
