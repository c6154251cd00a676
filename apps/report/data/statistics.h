#pragma once

#include <optional>
#include <vector>

namespace ns3::fever
{

/// A mean, with its 95% confidence interval where one can be given.
struct Estimate
{
    double mean = 0;
    std::optional<double> low;
    std::optional<double> high;
};

/// By Student's t, which needs two values. There must be at least one.
Estimate MeanOf(const std::vector<double>& values);

/// The share of ones among zeros and ones, by Wilson's interval: ten of ten is not certainty.
Estimate ShareOf(const std::vector<double>& values);

} // namespace ns3::fever
