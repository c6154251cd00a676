#pragma once

#include "trial-outcome.h"
#include "trial-scenario.h"

#include <functional>

namespace ns3::fever
{

/**
 * Judges trials 1 to `count` in `jobs` child processes, and hands over their outcomes in order
 * until `take` returns false. A trial that crashes its process, throws, or never ends fails the
 * check "crash", and the rest go on. No process outlives this call.
 *
 * An InputError from `trialOf` is thrown again here.
 */
void JudgeAll(uint64_t count,
              std::size_t jobs,
              const std::function<Trial(uint64_t run)>& trialOf,
              const std::function<bool(uint64_t run, const Outcome&)>& take);

/// The same for one trial.
Outcome JudgeApart(const Trial& trial);

} // namespace ns3::fever
