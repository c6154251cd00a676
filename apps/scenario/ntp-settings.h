#pragma once

#include "ns3/fever-time-daemon.h"

namespace ns3::fever
{

/// A time in which some nodes' source is out of reach, or wrong.
struct SourceEvent
{
    std::vector<NodeId> nodes;
    GlobalTime at;
    std::optional<Duration> duration; ///< Null never ends.
    std::optional<Duration> error;    ///< Null is an outage.

    GlobalTime End() const
    {
        return duration ? at + *duration : GlobalTime::Never();
    }
};

struct NtpSettings
{
    Duration accuracy = Duration::Millis(10);
    double holdover = 0.7e-6;
    DaemonSettings daemon;
    std::vector<SourceEvent> events;
};

} // namespace ns3::fever
