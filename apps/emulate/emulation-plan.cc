#include "emulation-plan.h"

#include "run/network-setup.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Generous times for the host to start the replicas, and to carry the handshakes of this many.
Duration
TimeToStart(uint32_t n)
{
    return Duration::Millis(200 + 15 * n);
}

Duration
TimeToConnect(uint32_t replicas, uint32_t n)
{
    return Duration::Micros(Int128{500} * replicas * n);
}

} // namespace

GlobalTime
EmulationPlan::End() const
{
    return GlobalTime::At(scenario.duration);
}

std::vector<Life>
EmulationPlan::Lives() const
{
    std::vector<Restart> restarts = RestartsOf(scenario);
    std::ranges::sort(restarts, {}, &Restart::at);
    std::vector<Life> lives;
    for (NodeId node = 0; node < scenario.protocol.nodes; ++node)
    {
        Life life{node};
        const auto endAt = [&](GlobalTime time) {
            life.until = std::min(time, End());
            if (life.from < life.until)
            {
                lives.push_back(life);
                life = {node, life.number + 1};
            }
        };
        for (const Restart& restart : restarts)
        {
            if (restart.node == node)
            {
                endAt(restart.at);
                life.from = restart.Back();
                life.emptyDisk = life.emptyDisk || restart.losesDisk;
            }
        }
        endAt(End());
    }
    return lives;
}

std::filesystem::path
EmulationPlan::FolderOf(NodeId node) const
{
    return disks / std::to_string(node);
}

std::filesystem::path
EmulationPlan::DatabaseOf(NodeId node) const
{
    return disks / ("replica-" + std::to_string(node) + ".sqlite");
}

Duration
EmulationPlan::Lead() const
{
    const uint32_t n = scenario.protocol.nodes;
    return scenario.protocol.replicas ? TimeToStart(n) + TimeToConnect(n, n) +
                                            HandshakeTime(scenario) + Duration::Millis(100)
                                      : Duration::Millis(20);
}

GlobalTime
EmulationPlan::FirstConnect(NodeId node) const
{
    const uint32_t n = scenario.protocol.nodes;
    return GlobalTime::At(TimeToStart(n) + TimeToConnect(node, n) - Lead());
}

} // namespace ns3::fever
