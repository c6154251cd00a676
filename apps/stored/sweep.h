#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

/// The `format` of sweep.json, which stands for the whole sweep folder.
constexpr int SWEEP_FORMAT = 1;

/// One value for each swept key.
struct SweepPoint
{
    std::string id;                  ///< A hash of the resolved scenario, without its seed.
    std::vector<std::string> labels; ///< As the file has them: "50ms".
    std::vector<std::string> cells;  ///< As runs.csv has them: "0.05".
};

/// What a sweep's folder says of itself, in sweep.json.
struct Sweep
{
    std::string name;
    std::string program; ///< A hash of the program that makes its runs.
    std::vector<std::string> keys;
    std::vector<std::string> units; ///< Of each key's cells; often empty.
    std::vector<SweepPoint> points;
    std::vector<uint64_t> seeds;
    double timeLimit = 0; ///< Seconds of CPU time for each run; 0 is none.
    std::string figures;  ///< The [[sweep.figure]] tables, as a TOML list.
    bool emulated = false;

    // Runs are numbered through the seeds of the first point, then of the second.
    std::size_t Runs() const;
    std::size_t PointOf(std::size_t run) const;
    uint64_t SeedOf(std::size_t run) const;
    /// Relative to the sweep's folder. Points that resolve alike share their runs.
    std::string FolderOf(std::size_t run) const;
    /// "protocol.nodes = 4".
    std::string DescribePoint(std::size_t point) const;
    /// "protocol.nodes = 4, seed = 2".
    std::string Describe(std::size_t run) const;
};

std::string SweepJson(const Sweep& sweep);
/// Reads the folder's sweep.json. Throws InputError if it is damaged, or of a later format.
Sweep ReadSweep(const std::filesystem::path& folder);

} // namespace ns3::fever
