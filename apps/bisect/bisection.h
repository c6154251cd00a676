#pragma once

#include "axis.h"
#include "run-at-value.h"
#include "search.h"

#include <map>

namespace ns3::fever
{

struct BisectRequest
{
    ScenarioSource source;
    std::string key;
    std::string from;
    std::string to;
    std::string failure = STALL; ///< One of FailureNames().
    uint32_t seeds =
        3; ///< How many to try, from the scenario's own. One failure makes a value bad.
    double tolerance = 0.001;
};

struct Bisection
{
    Axis axis;
    std::string failure;
    uint64_t firstSeed = 0;
    uint32_t seeds = 0;
    Boundary boundary;
    std::map<double, uint64_t> failingSeed; ///< For each bad value, the first seed that failed.
    /// What `run` needs, after the user's own options, to repeat the trial at `boundary.firstBad`.
    std::string replayOptions;
    std::vector<std::string> warnings;
    std::string protocol{}; ///< Its chief settings at the start of the range, in words.
};

/// `onTick` is called often, with the values tried so far and the present one. Throws InputError.
Bisection Bisect(const BisectRequest& request,
                 const std::function<void(int tried, const std::string& value)>& onTick);

/// The answer in words, and for scripts.
std::string BisectionText(const Bisection& result);
std::string BisectionJson(const Bisection& result);

} // namespace ns3::fever
