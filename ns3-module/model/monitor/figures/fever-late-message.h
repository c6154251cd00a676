#pragma once

#include "ns3/fever-delay-parts.h"
#include "ns3/fever-parameters.h"

#include <string>
#include <vector>

namespace ns3::fever
{

/// A message that arrived after it was due, and where its time went.
struct LateMessage
{
    /// One share of the delay.
    struct Part
    {
        const char* key;   ///< As summary.json names it.
        const char* words; ///< As in "300 ms was distance".
        Duration time;
    };

    NodeId from;
    NodeId to;
    std::string type;
    GlobalTime sent;
    GlobalTime due;
    GlobalTime arrived;
    DelayParts measured;

    /// They add up to the whole delay. The five parts of any network come first, even if 0.
    std::vector<Part> Parts() const;
    /// "862 ms was TCP, 123 ms distance and 22 ms the sender's link"; empty if it was not measured.
    std::string PartsInWords() const;
    /// For the largest part. `bound` is the time that the message was allowed.
    std::string Remedy(Duration bound) const;
};

/// The words for the part that summary.json names so, or else `key` itself.
std::string DelayPartInWords(const std::string& key);

} // namespace ns3::fever
