#pragma once

#include "run/simulation.h"
#include "scenario/scenario-file.h"
#include "support/input-error.h"
#include "support/literals.h"

namespace ns3::fever
{

inline Scenario
ScenarioFrom(const std::string& text, const std::vector<std::string>& settings = {})
{
    ScenarioSource source = ScenarioSource::FromText(text, "test.toml");
    for (const std::string& setting : settings)
    {
        source.Set(setting);
    }
    return ReadScenario(source);
}

/// Why that scenario is refused, or "accepted".
inline std::string
ScenarioRefusal(const std::string& text, const std::vector<std::string>& settings = {})
{
    try
    {
        ScenarioFrom(text, settings);
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "accepted";
}

/// A run on an ideal network, unless the settings say otherwise: four nodes, every delay exactly
/// δ = 50 ms, no bandwidth limit, Δ = 1 s, Γ = 5 s and k = 3.
struct RecordedRun
{
    explicit RecordedRun(const std::string& text, std::vector<std::string> settings = {})
    {
        const std::vector<std::string> ideal{"network.delay=50ms",
                                             "network.transport=message",
                                             "network.bandwidth=unlimited",
                                             "protocol.nodes=4"};
        settings.insert(settings.begin(), ideal.begin(), ideal.end());
        summary = Simulate(ScenarioFrom(text, settings), {[this](const Event& event) {
                               // A message's type is text that ends with the run.
                               if (!std::holds_alternative<Sent>(event.what) &&
                                   !std::holds_alternative<Received>(event.what))
                               {
                                   events.push_back(event);
                               }
                           }});
    }

    /// The events of one kind, at one node or at any.
    template <typename What>
    std::vector<std::pair<Duration, What>> All(NodeId node = NO_NODE) const
    {
        std::vector<std::pair<Duration, What>> found;
        for (const Event& event : events)
        {
            const auto* what = std::get_if<What>(&event.what);
            if (what != nullptr && (node == NO_NODE || node == event.node))
            {
                found.emplace_back(event.time.SinceZero(), *what);
            }
        }
        return found;
    }

    Status StatusOf(const std::string& check) const
    {
        return summary.VerdictOf(check).status;
    }

    Summary summary;
    std::vector<Event> events;
};

} // namespace ns3::fever
