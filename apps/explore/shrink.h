#pragma once

#include "scenario-space.h"
#include "trial-outcome.h"

namespace ns3::fever
{

struct Counterexample
{
    Scenario scenario;
    Failure failure;
};

/**
 * Simplifies a failing trial, one step at a time, for as long as it fails the same check, and ends
 * it just after the failure. What `space` fixes is left alone.
 */
Counterexample Shrink(const Trial& trial, const Failure& failure, const ScenarioSpace& space);

} // namespace ns3::fever
