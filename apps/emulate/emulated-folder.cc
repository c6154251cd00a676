#include "emulated-folder.h"

#include "judge/playback.h"
#include "judge/real-time-check.h"
#include "network/emulated-network.h"
#include "run/fault-choice.h"
#include "run/run-files.h"
#include "stored/summary-json.h"
#include "support/input-error.h"
#include "support/text/quoting.h"

#include <iostream>

namespace ns3::fever
{
namespace
{

/// A folder that is filled as NAME.partial, until Publish() renames it.
class PartialFolder
{
  public:
    /// If it is never published, it is removed; but not if it has anything in it and `isPrecious`.
    PartialFolder(const std::filesystem::path& parent, const std::string& name, bool isPrecious)
        : m_isPrecious(isPrecious),
          m_path(absolute(parent).lexically_normal() / name),
          m_partial(m_path.string() + ".partial")
    {
        // Not even --force deletes this: without an emulation's summary, it may be the user's own.
        if (exists(symlink_status(m_path)) && !HoldsEmulatedRun(parent))
        {
            throw InputError(Quoted(parent.string()) + " already holds " + Quoted(name) +
                             ", and no emulated run; name another folder with --out");
        }
        remove_all(m_partial);
        create_directory(m_partial);
    }

    ~PartialFolder()
    {
        std::error_code ignored;
        if (m_isPrecious && !is_empty(m_partial, ignored) && !ignored)
        {
            std::cerr << "fever: what the programs wrote is kept in " << m_partial.string() << "\n";
        }
        else
        {
            remove_all(m_partial, ignored);
        }
    }

    PartialFolder(const PartialFolder&) = delete;
    PartialFolder& operator=(const PartialFolder&) = delete;

    const std::filesystem::path& Path() const
    {
        return m_partial;
    }

    /// A folder with nothing in it is left out.
    void Publish() const
    {
        if (!is_empty(m_partial))
        {
            rename(m_partial, m_path);
        }
    }

  private:
    bool m_isPrecious;
    std::filesystem::path m_path;
    std::filesystem::path m_partial;
};

Emulation
Emulate(const EmulationPlan& plan, const Observer& observer)
{
    const Scenario& scenario = plan.scenario;
    Emulation run;
    EmulationRecord& record = run.record;
    record.hasReplicas = scenario.protocol.replicas;
    record.lagLimit = LagLimitOf(scenario);
    LagMeter networkLag(record.lagLimit);
    LagMeter replicaLag(record.lagLimit);
    {
        ArrivalBoard board(scenario.protocol.nodes);
        KeeperProcess keeper(plan, board);
        CarryPackets(plan, keeper, board, observer, networkLag, record);
        keeper.Finish(record);
    }
    if (record.hasReplicas)
    {
        // The run is over, so the time that the observer is told stands still.
        const auto onTick = [&](GlobalTime /*now*/) { observer.onTick(plan.End()); };
        run.summary = PlayBackJournals(
            plan,
            {.onEvent = observer.onEvent, .onTick = onTick, .onFaults = observer.onFaults},
            replicaLag);
    }
    else
    {
        run.summary.parameters = Parameters(scenario.protocol.nodes);
        run.summary.duration = scenario.duration;
    }
    record.networkLag = networkLag.Figures();
    record.replicaLag = replicaLag.Figures();
    AddRealTimeCheck(JudgeRealTime(networkLag, replicaLag, record.overflowed), run.summary);
    return run;
}

} // namespace

Emulation
EmulateIntoFolder(const Scenario& scenario,
                  const std::filesystem::path& folder,
                  const std::function<void(GlobalTime)>& onTick)
{
    // No repeat would give the same logs, and they may show why a run had to be stopped.
    const bool hasPrograms = !scenario.processes.empty();
    const PartialFolder logs(folder, PROCESS_LOGS, hasPrograms);
    const PartialFolder disks(folder, NODE_FOLDERS, hasPrograms);
    RunFiles files(scenario, folder);
    const Observer observer = files.Watch(onTick);
    Emulation run =
        Emulate({scenario, ChooseFaults(scenario, observer), logs.Path(), disks.Path()}, observer);
    files.Publish(SummaryJson(run.summary, run.record), [&] {
        logs.Publish();
        disks.Publish();
    });
    return run;
}

} // namespace ns3::fever
