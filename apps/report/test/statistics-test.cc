#include "report/data/statistics.h"

#include <gtest/gtest.h>

#include <cmath>

namespace ns3::fever
{
namespace
{

TEST(Statistics, AMeanHasStudentsInterval)
{
    // The variance is 2.5, and tables give t = 2.776 for four degrees of freedom.
    const Estimate estimate = MeanOf({1, 2, 3, 4, 5});
    EXPECT_EQ(estimate.mean, 3);
    EXPECT_NEAR(estimate.high.value_or(0), 3 + 2.776 * std::sqrt(2.5 / 5), 1e-3);
    EXPECT_NEAR(estimate.low.value_or(0), 3 - 2.776 * std::sqrt(2.5 / 5), 1e-3);
    EXPECT_EQ(MeanOf({7}).low, std::nullopt);
    EXPECT_EQ(MeanOf({0.1, 0.1, 0.1}).high, 0.1);
}

TEST(Statistics, TenOfTenIsNotCertainty)
{
    const Estimate estimate = ShareOf(std::vector<double>(10, 1));
    EXPECT_NEAR(estimate.low.value_or(0), 10 / (10 + 1.96 * 1.96), 1e-4);
    EXPECT_EQ(estimate.high, 1);
}

} // namespace
} // namespace ns3::fever
