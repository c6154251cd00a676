#pragma once

#include <functional>

namespace ns3::fever
{

/// What one piece of work took.
struct Work
{
    double messages = 0;
    double seconds = 0; ///< Of processor time, from the first message to the last: without set-up.
    double commits = 0;
    double packets = 0; ///< In the same time.

    // MeasureApart() fills these in.
    double totalSeconds = 0;
    double peakBytes = 0;
    double signed25519 = 0;
    double verified25519 = 0;

    double Rate() const
    {
        return messages / seconds;
    }
};

/// Used by this process so far. Unlike wall time, it hardly depends on what else is running.
double ProcessorSeconds();

/// Does the work in a process of its own, so that its peak memory is its own.
Work MeasureApart(const std::function<Work()>& work);

} // namespace ns3::fever
