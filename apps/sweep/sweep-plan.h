#pragma once

#include "scenario/scenario-source.h"
#include "stored/sweep.h"

#include <memory>

namespace ns3::fever
{

/// A point's scenario, resolved. It is in two parts so that points can share a large topology.
struct ResolvedPoint
{
    std::string settings;
    std::shared_ptr<const std::string> files;

    std::string Text() const
    {
        return settings + *files;
    }
};

/// A sweep with every point checked. It no longer depends on the user's files.
struct SweepPlan
{
    Sweep sweep;
    std::vector<ResolvedPoint> scenarios; ///< One for each point.
    std::vector<std::string> warnings;
};

/// Throws InputError, naming the point, if any is not a valid scenario.
SweepPlan PlanSweep(const ScenarioSource& source);

} // namespace ns3::fever
