#pragma once

#include "link-loads.h"
#include "stored-run.h"
#include "time-axis.h"

#include <functional>

namespace ns3::fever
{

/// A node or, where there are many, some with consecutive numbers. Vectors are by column.
struct Lane
{
    NodeId first = 0;
    NodeId last = 0;
    std::string site; ///< Of the first.
    uint32_t faulty = 0;
    /// The lowest among its correct nodes; or among all, if none is correct.
    std::vector<View> view;
    std::vector<bool> leads; ///< Whether a correct node of it does.
    std::vector<bool> faultyLeads;
    std::vector<bool> formedQc;

    bool IsAllFaulty() const
    {
        return faulty == last - first + 1;
    }
};

/// Of the messages between correct nodes that were sent in one column, in seconds.
struct Delays
{
    uint64_t count = 0; ///< Sent outside windows, like `sum` and `longest`.
    double sum = 0;
    double longest = 0;
    double longestInWindow = 0;
};

/// A trace, reduced to a value for each column of the time axis. A state is that at the column's
/// end, and is of correct nodes only.
struct RunSeries
{
    std::vector<Lane> lanes;
    std::vector<View> highestView;
    std::vector<View> lowestView;
    std::vector<int64_t> highestCommit;
    std::vector<int64_t> lowestCommit;
    /// The largest within the column, in seconds; empty if fewer than t+1 nodes are correct.
    std::vector<double> gap;
    std::map<std::string, std::vector<double>> words; ///< By message type.
    std::vector<Delays> delays;
    std::vector<bool> skipped;   ///< Whether the column ends where the trace has no views.
    std::vector<LinkLoad> links; ///< Over the whole axis.
};

RunSeries ReadSeries(const StoredRun& run,
                     const std::filesystem::path& trace,
                     const TimeAxis& axis,
                     const Outages& outages);

} // namespace ns3::fever
