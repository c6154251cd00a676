#pragma once

#include "support/json/own-json.h"
#include "support/test/csv-columns.h"
#include "test/program.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace ns3::fever
{

/// A QC comes three delays after the blackout.
inline const std::string BLACKOUT_SCENARIO = R"(
duration = "12s"
[protocol]
nodes = 4
[network]
transport = "message"
delay = "100ms"
bandwidth = "unlimited"
[[window]]
kind = "blackout"
duration = "6s"
)";

inline double
LargestOf(const Strings& cells)
{
    double largest = 0;
    for (const std::string& cell : cells)
    {
        largest = std::max(largest, cell.empty() ? 0 : std::stod(cell));
    }
    return largest;
}

class Reports : public Program
{
  protected:
    void Run(const std::string& more, const std::string& options = "")
    {
        Write("s.toml", BLACKOUT_SCENARIO + more);
        ASSERT_EQ(Shell("fever run s.toml --out d " + options), 0) << err;
    }

    void Sweep(const std::string& table, int status = 0)
    {
        Write("s.toml", BLACKOUT_SCENARIO + "[sweep]\n" + table);
        ASSERT_EQ(Shell("fever sweep s.toml --out d"), status) << err;
    }

    std::map<std::string, Strings> Data(const std::string& figure) const
    {
        return CsvColumns(Read("d/figures/" + figure + ".csv"));
    }

    nlohmann::json Json(const std::string& file) const
    {
        return nlohmann::json::parse(Read("d/" + file));
    }
};

} // namespace ns3::fever
