#pragma once

#include "ns3/fever-time.h"

namespace ns3::fever
{

// Each turns a uniform draw from [0, 1) into a further delay. A `tail` of 0 means the uniform
// distribution; any other is the index of a Pareto one, cut off at MOST_JITTER times `scale`.

constexpr int MOST_JITTER = 1000;

/// `scale` is the most of uniform jitter, and the 90th percentile of Pareto jitter.
Duration JitterOf(double draw, Duration scale, double tail);

/// Jitter whose median is 0 and whose 90th percentile is `excess`. Added to a pair's median delay,
/// it gives the pair the median and the 90th percentile that were measured.
Duration MeasuredJitterOf(double draw, Duration excess, double tail);

/// Turns one uniform draw into the highest of `count`.
double HighestOfDraws(double draw, uint32_t count);

/// Turns a uniform draw into how many packets get through before one is lost, if each is lost with
/// the chance `loss`.
double PacketsBeforeLoss(double draw, double loss);

/**
 * For a path that is down for a share `loss` of the time, in exponential bursts with the mean
 * `burst`: the chance that it is down, if `elapsed` ago it was or was not.
 */
double ChanceOfBurst(double loss, Duration burst, bool wasDown, Duration elapsed);

} // namespace ns3::fever
