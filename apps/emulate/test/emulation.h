#pragma once

#include "support/json/own-json.h"
#include "test/program.h"

#include <gmock/gmock.h>

namespace ns3::fever
{

/// Runs real emulations. They share the machine with other tests, so no test asks that they be
/// quick: each bound on a time is one that lag cannot break.
class Emulated : public Program
{
  protected:
    void SetUp() override
    {
        Program::SetUp();
        if (Shell("fever emulate --check") != 0)
        {
            GTEST_SKIP() << err;
        }
    }

    /// Emulates this scenario into the folder `run`, and reads its summary.
    void Emulate(const std::string& scenario, const std::string& options = "--no-report")
    {
        Write("a.toml", scenario);
        ASSERT_EQ(Shell("fever emulate a.toml --out run --force " + options), 0) << out << err;
        summary = Json::parse(Read("run/summary.json"));
    }

    /// The events of one kind in a run's trace.
    std::vector<Json> Events(const std::string& kind, const std::string& run = "run") const
    {
        std::vector<Json> events;
        std::istringstream lines(Read(run + "/trace.jsonl"));
        for (std::string line; std::getline(lines, line);)
        {
            if (line.find("\"ev\":\"" + kind + "\"") != std::string::npos)
            {
                events.push_back(Json::parse(line));
            }
        }
        return events;
    }

    std::string StatusOf(const std::string& check) const
    {
        return summary.at("checks").at(check).at("status");
    }

    Json summary;
};

} // namespace ns3::fever
