#pragma once

#include "scenario/setting.h"

namespace ns3::fever
{

/// Well above real use, and listed in doc/sweeps.md.
constexpr std::size_t MAX_SWEEP_RUNS = 1'000'000;

struct SweptKey
{
    std::string name;
    std::vector<Setting> values;
    std::size_t stride = 1; ///< For how many points in a row it keeps a value.

    const Setting& At(std::size_t point) const
    {
        return values[point / stride % values.size()];
    }
};

/// The points that a [sweep] table lists. The last key changes fastest.
struct SweepGrid
{
    std::vector<SweptKey> keys;
    std::size_t points = 1;
};

/// `root` is `source`, parsed. Throws InputError.
SweepGrid ReadGrid(const Setting& root, const ScenarioSource& source);

/// A count of seeds begins at `first`, the scenario's own. Throws InputError.
std::vector<uint64_t> ReadSeeds(const Setting& root, uint64_t first);

} // namespace ns3::fever
