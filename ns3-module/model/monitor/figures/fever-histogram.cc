#include "fever-histogram.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{

std::size_t
Histogram::BucketOf(Duration value)
{
    constexpr int BUCKETS_AN_OCTAVE = 4096;
    int octave = 0;
    const double fraction = std::frexp(static_cast<double>(value.ns), &octave); // In [1/2, 1).
    return std::max(0,
                    octave * BUCKETS_AN_OCTAVE +
                        static_cast<int>(fraction * 2 * BUCKETS_AN_OCTAVE));
}

void
Histogram::Add(Duration value)
{
    constexpr std::size_t BUCKETS_A_PAGE = 256;
    const std::size_t index = BucketOf(value);
    if (index / BUCKETS_A_PAGE >= m_pages.size())
    {
        m_pages.resize(index / BUCKETS_A_PAGE + 1);
    }
    std::vector<Bucket>& page = m_pages[index / BUCKETS_A_PAGE];
    if (page.empty())
    {
        page.resize(BUCKETS_A_PAGE);
    }
    Bucket& bucket = page[index % BUCKETS_A_PAGE];
    ++bucket.count;
    bucket.largest = std::max(bucket.largest, value);
    ++m_count;
}

std::optional<Percentiles>
Histogram::GetPercentiles() const
{
    if (m_count == 0)
    {
        return std::nullopt;
    }
    return Percentiles{Percentile(50), Percentile(99), Percentile(100)};
}

Duration
Histogram::Percentile(uint64_t percent) const
{
    const uint64_t rank = (m_count * percent + 99) / 100;
    uint64_t seen = 0;
    for (const std::vector<Bucket>& page : m_pages)
    {
        for (const Bucket& bucket : page)
        {
            if (seen += bucket.count; seen >= rank)
            {
                return bucket.largest;
            }
        }
    }
    return {};
}

} // namespace ns3::fever
