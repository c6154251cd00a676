#pragma once

#include "ns3/fever-summary.h"

#include <map> // Unused here, but programs may rely on getting it.
#include <vector>

namespace ns3::fever
{

/// Percentiles in bounded memory. Each is a value that was added, at most 0.025% above the true
/// one.
class Histogram
{
  public:
    /// Values that share a bucket are within 0.025% of each other.
    static std::size_t BucketOf(Duration value);

    void Add(Duration value);
    /// Null if nothing was added.
    std::optional<Percentiles> GetPercentiles() const;

  private:
    struct Bucket
    {
        uint64_t count = 0;
        Duration largest;
    };

    /// By nearest rank.
    Duration Percentile(uint64_t percent) const;

    /// In order of value. Those that no value has reached are empty.
    std::vector<std::vector<Bucket>> m_pages;
    uint64_t m_count = 0;
};

} // namespace ns3::fever
