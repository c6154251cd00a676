#include "explore.h"
#include "support/json/own-json.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace ns3::fever
{
namespace
{

using Labels = std::vector<std::pair<std::string, std::string>>;

const Labels REACHED{
    {"qcs", "QCs"},
    {"commits", "blocks committed"},
    {"forks_attempted", "forks attempted: views with conflicting proposals"},
    {"branches_certified", "QCs on a competing branch"},
    {"views_skipped", "views skipped between QCs"},
    {"fetches", "requests for missing blocks"},
    {"thin_catch_ups", "scenarios with thin links in which all nodes caught up by fetching"},
    {"with_restarts", "scenarios with restarts"},
    {"rescues", "rescues from a stall"},
    {"recoveries", "GSTs"},
    {"turns_judged", "turns of correct leaders checked against Lemma 4"}};

const Labels UNJUDGED{
    {"outside_assumptions", "broke an assumption, so the guarantees that need it did not count"},
    {"thin_links", "had delays above Δ on thin links, so only safety and catch_up were judged"},
    {"without_qc", "had no QC after the network healed"},
    {"without_commit", "had too few QCs in a row to commit"}};

const Labels BOUNDS{{"clock_gap", "Γ"},
                    {"progress", "ℓ"},
                    {"latency_bound", "k(f*+3)Γ"},
                    {"word_bound", "2(f*+3)n"},
                    {"commit_progress", "the time allowed"},
                    {"rescue_bound", "the rescue's bound"}};

constexpr std::array SORTS{"pacemaker", "core", "transport", "nodes", "behaviour", "window"};

uint64_t
Total(const Exploration& exploration, const std::string& name)
{
    const auto found = exploration.counts.find(name);
    return found == exploration.counts.end() ? 0 : found->second;
}

/// The scenarios of one sort, such as "core", by name; numbers in their own order.
std::vector<std::pair<std::string, uint64_t>>
Sorted(const Exploration& exploration, const std::string& sort)
{
    std::vector<std::pair<std::string, uint64_t>> found;
    for (const auto& [name, count] : exploration.counts)
    {
        if (name.starts_with(sort + "."))
        {
            found.emplace_back(name.substr(sort.size() + 1), count);
        }
    }
    if (sort == "nodes")
    {
        std::ranges::stable_sort(found, {}, [](const auto& one) { return one.first.size(); });
    }
    return found;
}

/// A line or more for each sort, with the number of scenarios that drew each choice.
std::string
SortsText(const Exploration& exploration)
{
    constexpr std::size_t INDENT = 12;
    constexpr std::size_t WIDTH = 100;
    std::string text;
    for (const std::string sort : SORTS)
    {
        std::string line = "  " + sort;
        line.resize(INDENT, ' ');
        for (const auto& [name, count] : Sorted(exploration, sort))
        {
            const std::string item = fmt::format(" {} ({})", Printable(name), count);
            if (line.size() + item.size() > WIDTH)
            {
                text += std::exchange(line, std::string(INDENT, ' ')) + "\n";
            }
            line += item;
        }
        text += line + (line.size() == INDENT ? " none\n" : "\n");
    }
    return text;
}

/// As "faults, delay_bound", or with each one's number of scenarios.
std::string
NamesOf(const Exploration& exploration, const std::string& sort, bool counted)
{
    std::string names;
    for (const auto& [name, count] : Sorted(exploration, sort))
    {
        names += names.empty() ? "" : ", ";
        names += name;
        names += counted ? fmt::format(" ({})", count) : "";
    }
    return names;
}

std::string
ExcusesText(const Exploration& exploration, bool counted)
{
    const std::string broken = NamesOf(exploration, "broken", counted);
    const std::string excused = NamesOf(exploration, "excused", counted);
    return (broken.empty() ? "" : fmt::format("Assumptions that broke: {}\n", broken)) +
           (excused.empty()
                ? ""
                : fmt::format("VIOLATED, but excused by a broken assumption: {}\n", excused));
}

} // namespace

std::string
PassText(const Outcome& outcome)
{
    Exploration one;
    one.counts = outcome.counts;
    return ExcusesText(one, false) +
           (Total(one, "outside_assumptions") + Total(one, "thin_links") > 0
                ? "No counterexample, but an assumption broke, so it was not fully judged.\n"
                : "No counterexample.\n");
}

std::string
ExplorationText(const Exploration& exploration)
{
    const std::string scenarios = CountOf(exploration.runs, "scenario");
    std::string text = fmt::format("Explored {} from seed {}\n", scenarios, exploration.seed);
    text += SortsText(exploration) + "Reached\n";
    for (const auto& [name, label] : REACHED)
    {
        text += fmt::format("{:12} {}\n", Total(exploration, name), label);
    }
    text += exploration.closest.empty() ? "" : "Closest approach to each bound\n";
    for (const auto& [bound, limit] : BOUNDS)
    {
        if (const auto found = exploration.closest.find(bound); found != exploration.closest.end())
        {
            const auto& [share, run] = found->second;
            text +=
                fmt::format("  {:<16}{:6.1f}% of {}, in run {}\n", bound, 100 * share, limit, run);
        }
    }
    for (const auto& [name, label] : UNJUDGED)
    {
        if (const uint64_t count = Total(exploration, name); count > 0)
        {
            text += fmt::format("Not fully judged: {} {}\n", CountOf(count, "scenario"), label);
        }
    }
    text += ExcusesText(exploration, true) + "\n";
    for (const Finding& finding : exploration.findings)
    {
        const Failure& failure = finding.failure;
        text += fmt::format("{}: {} VIOLATED at {}\n  {}\n",
                            finding.FileName(),
                            failure.check,
                            Describe(failure.time),
                            Printable(failure.detail));
    }
    if (!exploration.findings.empty())
    {
        return text + fmt::format("{} in {}.\n",
                                  CountOf(exploration.findings.size(), "counterexample"),
                                  scenarios);
    }
    return text + fmt::format(
                      "No counterexample in {}{}.\n",
                      scenarios,
                      Total(exploration, "fully_judged") == 0 ? ", but none was fully judged" : "");
}

std::string
ExplorationJson(const Exploration& exploration)
{
    Json json{{"format", 1}, {"seed", exploration.seed}, {"runs", exploration.runs}};
    json["failures"] = Json::array();
    for (const Finding& finding : exploration.findings)
    {
        json["failures"].push_back({{"run", finding.run},
                                    {"file", finding.FileName()},
                                    {"check", finding.failure.check},
                                    {"time", finding.failure.time.InSeconds()},
                                    {"detail", finding.failure.detail}});
    }
    for (const char* sort : SORTS)
    {
        Json& drawn = json["drawn"][sort] = Json::object();
        for (const auto& [name, count] : Sorted(exploration, sort))
        {
            drawn[name] = count;
        }
    }
    for (const auto& [name, label] : REACHED)
    {
        json["reached"][name] = Total(exploration, name);
    }
    for (const auto& [name, label] : UNJUDGED)
    {
        json["not_judged"][name] = Total(exploration, name);
    }
    json["fully_judged"] = Total(exploration, "fully_judged");
    for (const char* sort : {"broken", "excused"})
    {
        json[sort] = Json::object();
        for (const auto& [name, count] : Sorted(exploration, sort))
        {
            json[sort][name] = count;
        }
    }
    json["closest"] = Json::object();
    for (const auto& [bound, approach] : exploration.closest)
    {
        json["closest"][bound] = {{"share", approach.share}, {"run", approach.run}};
    }
    return JsonText(json, 2) + "\n";
}

} // namespace ns3::fever
