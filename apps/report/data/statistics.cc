#include "statistics.h"

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <numeric>

namespace ns3::fever
{

Estimate
MeanOf(const std::vector<double>& values)
{
    // About the first value, so that equal values have exactly that mean and no spread.
    const auto count = static_cast<double>(values.size());
    double excess = 0;
    for (const double value : values)
    {
        excess += value - values[0];
    }
    const double mean = values[0] + excess / count;
    if (values.size() < 2)
    {
        return {mean};
    }
    double squares = 0;
    for (const double value : values)
    {
        squares += (value - mean) * (value - mean);
    }
    // Boost's long double tables overflow at start-up under Valgrind, which has no such type.
    namespace policies = boost::math::policies;
    using Lenient = policies::policy<policies::overflow_error<policies::ignore_error>>;
    const double t =
        quantile(boost::math::students_t_distribution<double, Lenient>(count - 1), 0.975);
    const double half = t * std::sqrt(squares / (count - 1) / count);
    return {mean, mean - half, mean + half};
}

Estimate
ShareOf(const std::vector<double>& values)
{
    constexpr double Z = 1.959963984540054;
    const auto count = static_cast<double>(values.size());
    const double share = std::accumulate(values.begin(), values.end(), 0.0) / count;
    const double scale = 1 + Z * Z / count;
    const double centre = (share + Z * Z / (2 * count)) / scale;
    const double half =
        Z * std::sqrt(share * (1 - share) / count + Z * Z / (4 * count * count)) / scale;
    return {share, std::clamp(centre - half, 0.0, share), std::clamp(centre + half, share, 1.0)};
}

} // namespace ns3::fever
