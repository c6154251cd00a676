#pragma once

#include "run/simulation.h"
#include "scenario/scenario-source.h"

namespace ns3::fever
{

/// The one failure that is not a check: no correct leader forms a QC after the last disturbance.
constexpr const char* STALL = "stall";

/// "stall", and the name of each check.
std::vector<std::string> FailureNames();

/**
 * The scenario, with its duration set so that `failure` can be judged: past the last window, fault
 * or clock event, by long enough for recovery. Windows stop repeating at the file's own duration.
 * With `keepDuration` it is left as it is.
 */
Scenario TrialScenario(const ScenarioSource& source, const std::string& failure, bool keepDuration);

/// Runs the scenario, and says whether that failure occurred, did not, or could not be judged.
Status JudgeTrial(const Scenario& scenario,
                  const std::string& failure,
                  const std::function<void(GlobalTime)>& onTick);

} // namespace ns3::fever
