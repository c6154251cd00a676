#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace ns3::fever
{

struct SearchRange
{
    double from;
    double to;
    double resolution; ///< Values are multiples of this, unless it is 0.
    double tolerance;  ///< The search ends when its two sides differ by this share.
};

struct Boundary
{
    /// The values on each side of the first change of outcome, counting from the good end. If the
    /// outcome never changes, only one of them is set.
    std::optional<double> lastGood;
    std::optional<double> firstBad;
    /// Every value tried, from `from` to `to`, and whether it was bad.
    std::vector<std::pair<double, bool>> tried;

    /// More than one means that the outcome is not monotone.
    int Changes() const;
};

/// About how many values a search tries.
constexpr int USUAL_TRIALS = 24;

/**
 * Finds where `isBad` changes. Bisection alone would assume that it changes once, so this first
 * scans the range, and in the end probes both sides of what it found.
 */
Boundary FindBoundary(const SearchRange& range, const std::function<bool(double)>& isBad);

} // namespace ns3::fever
