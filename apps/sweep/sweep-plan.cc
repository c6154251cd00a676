#include "sweep-plan.h"

#include "emulate/programs/program-check.h"
#include "figure-check.h"
#include "scenario/dotted-entries.h"
#include "scenario/scenario-file.h"
#include "stored/cell-value.h"
#include "stored/versions.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/text/hash.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/units/quantities.h"
#include "sweep-grid.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/**
 * A delay and a topology exclude each other, and the later override wins. Those from `firstSwept`
 * on are the sweep's, whose columns would then name a setting that no run had.
 */
void
RefuseDelayWithTopology(const ScenarioSource& source, std::size_t firstSwept)
{
    const Setting root = Setting::Parse(source);
    const std::optional<Setting> delay = root.FindDotted("network.delay");
    if (!delay || !delay->OverrideIndex())
    {
        return;
    }
    for (const std::string key : {"network.topology", "network.values", "network.sites"})
    {
        const std::optional<Setting> other = root.FindDotted(key);
        const std::optional<std::size_t> index = other ? other->OverrideIndex() : std::nullopt;
        if (index && (key == "network.topology" || index < delay->OverrideIndex()) &&
            std::max(index, delay->OverrideIndex()) >= firstSwept)
        {
            delay->Fail("this and " + key +
                        " exclude each other, so one would be ignored; sweep "
                        "or --set only one of the two");
        }
    }
}

/// Whether --set has changed the values of a swept key.
bool
SetChangesGrid(const ScenarioSource& source, const std::vector<std::string>& keys)
{
    return std::any_of(source.overrides.begin(), source.overrides.end(), [&](const Override& set) {
        return set.key.starts_with("sweep.together") ||
               std::any_of(keys.begin(), keys.end(), [&set](const std::string& key) {
                   return set.key == key || set.key == "sweep." + key;
               });
    });
}

class Planner
{
  public:
    Planner(const ScenarioSource& source, const Setting& root)
        : m_source(source),
          m_grid(ReadGrid(root, source)),
          m_numeric(m_grid.keys.size(), true)
    {
        for (const SweptKey& key : m_grid.keys)
        {
            m_plan.sweep.keys.push_back(key.name);
        }
        m_plan.sweep.units.resize(m_grid.keys.size());
    }

    SweepPlan Plan(const Setting& root)
    {
        const Setting table = root.At("sweep");
        Sweep& sweep = m_plan.sweep;
        sweep.seeds = ReadSeeds(root, ReadPoint(0).seed);
        if (m_grid.points * sweep.seeds.size() > MAX_SWEEP_RUNS)
        {
            table.At("seeds").Fail(fmt::format("the sweep would have {} runs, and the limit is {}; "
                                               "use fewer seeds or shorter lists",
                                               m_grid.points * sweep.seeds.size(),
                                               MAX_SWEEP_RUNS));
        }
        for (std::size_t point = 0; point < m_grid.points; ++point)
        {
            ThrowIfInterrupted();
            Add(point);
        }
        // A column is all numbers or all as written, so that it loads as one type.
        for (std::size_t key = 0; key < m_numeric.size(); ++key)
        {
            for (SweepPoint& point : sweep.points)
            {
                point.cells[key] = m_numeric[key] ? point.cells[key] : point.labels[key];
            }
            sweep.units[key] = m_numeric[key] ? sweep.units[key] : "";
        }
        WarnOfRepeats();
        if (const std::optional<Setting> figures = table.Find("figure"))
        {
            const std::vector<std::string> doubts =
                CheckFigures(*figures, sweep, m_known, SetChangesGrid(m_source, sweep.keys));
            m_plan.warnings.insert(m_plan.warnings.end(), doubts.begin(), doubts.end());
        }
        return std::move(m_plan);
    }

  private:
    Scenario ReadPoint(std::size_t point) const
    {
        ScenarioSource source = m_source;
        std::string settings;
        for (const SweptKey& key : m_grid.keys)
        {
            const Setting& value = key.At(point);
            const std::string where = value.Where();
            const std::string origin = where.substr(0, where.rfind(": sweep."));
            source.overrides.push_back({key.name,
                                        value.ToToml(),
                                        value.Key() == "value" ? "--set" : origin,
                                        value.Folder()});
            settings += (settings.empty() ? "" : ", ") + Printable(key.name) + " = " +
                        Quoted(LabelOf(value));
        }
        // A table or a list goes in before a key inside it, which it would otherwise wipe out.
        const std::size_t firstSwept = m_source.overrides.size();
        std::stable_sort(source.overrides.begin() + static_cast<std::ptrdiff_t>(firstSwept),
                         source.overrides.end(),
                         [](const Override& a, const Override& b) {
                             return std::count(a.key.begin(), a.key.end(), '.') <
                                    std::count(b.key.begin(), b.key.end(), '.');
                         });
        try
        {
            RefuseDelayWithTopology(source, firstSwept);
            Scenario scenario = ReadScenario(source);
            CheckPrograms(scenario);
            return scenario;
        }
        catch (const InputError& error)
        {
            throw InputError(error.what() +
                             (settings.empty() ? "" : "\n  at the sweep's point " + settings));
        }
    }

    void Add(std::size_t index)
    {
        Scenario scenario = ReadPoint(index);
        NoteWarnings(scenario.warnings);
        NoteKnownCells(scenario);
        scenario.seed = 0;
        const std::string whole = WriteScenario(scenario);
        scenario.files.clear();
        const std::string settings = WriteScenario(scenario);
        const std::string files = whole.substr(settings.size());
        std::shared_ptr<const std::string>& shared = m_files[HashOf(files)];
        shared = shared ? shared : std::make_shared<const std::string>(files);
        m_plan.scenarios.push_back({settings, shared});

        // An emulation and a simulation of one scenario must not take each other's runs.
        SweepPoint& point = m_plan.sweep.points.emplace_back(SweepPoint{
            HashOf(scenario.emulated ? whole + "emulated" + HashOfPrograms(scenario) : whole)});
        const Setting resolved = Setting::Parse(ScenarioSource::FromText(settings));
        for (std::size_t key = 0; key < m_grid.keys.size(); ++key)
        {
            const std::optional<Setting> value = resolved.FindDotted(m_grid.keys[key].name);
            const std::optional<Quantity> quantity =
                value && (value->IsNumber() || value->IsString()) ? QuantityOf(value->AsText())
                                                                  : std::nullopt;
            point.labels.push_back(LabelOf(m_grid.keys[key].At(index)));
            point.cells.push_back(quantity ? NumberCell(quantity->number) : "");
            m_numeric[key] = m_numeric[key] && quantity;
            m_plan.sweep.units[key] = quantity ? ColumnUnit(quantity->kind) : "";
        }
    }

    void NoteKnownCells(const Scenario& scenario)
    {
        const ProtocolSettings& protocol = scenario.protocol;
        m_known["nodes"].insert(std::to_string(protocol.nodes));
        m_known["t"].insert(std::to_string(protocol.T()));
        m_known["k"].insert(std::to_string(protocol.k));
        m_known["delta"].insert(NumberCell(protocol.delta.InSeconds()));
        m_known["gamma"].insert(NumberCell(protocol.gamma.InSeconds()));
        m_known["simulated"].insert(NumberCell(scenario.duration.InSeconds()));
        std::set<NodeId> named;
        std::size_t picked = 0;
        for (const FaultSettings& fault : scenario.faults)
        {
            if (fault.nodes)
            {
                named.insert(fault.nodes->begin(), fault.nodes->end());
            }
            picked += fault.count.value_or(0);
        }
        m_known["f"].insert(std::to_string(named.size() + picked));
    }

    void WarnOfRepeats()
    {
        const Sweep& sweep = m_plan.sweep;
        std::map<std::string, std::size_t> firstOf;
        std::string example;
        for (std::size_t point = 0; point < sweep.points.size(); ++point)
        {
            const auto [first, isNew] = firstOf.try_emplace(sweep.points[point].id, point);
            if (!isNew && example.empty())
            {
                example = fmt::format("({}) repeats ({})",
                                      sweep.DescribePoint(point),
                                      sweep.DescribePoint(first->second));
            }
        }
        if (!example.empty())
        {
            m_plan.warnings.push_back(fmt::format(
                "the {} come to {}, and a repeated one is run and counted once; for example, {}",
                CountOf(sweep.points.size(), "point"),
                CountOf(firstOf.size(), "distinct scenario"),
                example));
        }
    }

    void NoteWarnings(const std::vector<std::string>& warnings)
    {
        constexpr std::size_t MOST_WARNINGS = 8;
        std::vector<std::string>& all = m_plan.warnings;
        for (const std::string& warning : warnings)
        {
            if (all.size() <= MOST_WARNINGS && std::count(all.begin(), all.end(), warning) == 0)
            {
                all.push_back(all.size() < MOST_WARNINGS
                                  ? warning
                                  : "other points of the sweep have more warnings");
            }
        }
    }

    const ScenarioSource& m_source;
    SweepGrid m_grid;
    std::vector<bool> m_numeric;
    std::map<std::string, std::shared_ptr<const std::string>> m_files;
    KnownCells m_known;
    SweepPlan m_plan;
};

} // namespace

SweepPlan
PlanSweep(const ScenarioSource& source)
{
    const Setting root = Setting::Parse(source);
    const std::optional<Setting> table = root.Find("sweep");
    if (!table)
    {
        root.Fail("there is no [sweep]; add one with lines such as \"protocol.nodes\" = [4, 16] "
                  "and seeds = 10, or give --set sweep.seeds=10");
    }
    SweepPlan plan = Planner(source, root).Plan(root);
    Sweep& sweep = plan.sweep;
    sweep.name = std::filesystem::path(source.file.name).stem().string();
    sweep.program = ProgramHash();
    sweep.emulated = source.emulated;
    sweep.figures = "[]";
    if (const std::optional<Setting> figures = table->Find("figure"))
    {
        sweep.figures = figures->ToToml();
    }
    if (const std::optional<Setting> limit = table->Find("time_limit"))
    {
        const std::string text = limit->AsText();
        const Duration duration = limit->Blame([&text] { return ParseDuration(text); });
        if (duration < Duration::Millis(1) || duration > Duration::Years(1))
        {
            limit->Fail("give a time from 1ms to 1y, or leave the key out for no limit");
        }
        sweep.timeLimit = duration.InSeconds();
    }
    return plan;
}

} // namespace ns3::fever
