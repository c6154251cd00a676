#pragma once

#include "ns3/fever-parameters.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

enum class WindowKind
{
    ASYNCHRONY, ///< Delays each message at random, at most to the window's end.
    PARTITION,  ///< Cuts the links between groups, or chosen links.
    BLACKOUT,   ///< Cuts all links.
    DELAY,      ///< Delays messages by a fixed time.
    REORDER,    ///< Delays messages at random, up to a fixed time.
    DUPLICATE,  ///< Sends messages twice, the copy after a fixed time.
    CUT,        ///< Cuts links of a backbone, until routes avoid them.
    CONGESTION, ///< Adds background traffic to links of a backbone.
    RESTART,    ///< No window of the network's: a replica is down for a Restart.
};

/// Of the kinds that a Window may have.
constexpr std::array WINDOW_KIND_NAMES{"asynchrony",
                                       "partition",
                                       "blackout",
                                       "delay",
                                       "reorder",
                                       "duplicate",
                                       "cut",
                                       "congestion"};

constexpr const char*
NameOf(WindowKind kind)
{
    return kind == WindowKind::RESTART ? "restart"
                                       : WINDOW_KIND_NAMES[static_cast<std::size_t>(kind)];
}

/// A time in which the network misbehaves. It acts on what is sent in [start, start + duration).
struct Window
{
    WindowKind kind = WindowKind::BLACKOUT;
    GlobalTime start;
    Duration duration;
    /// The period with which it repeats: longer than `duration`.
    std::optional<Duration> every;
    /// If groups are given, the window acts only on messages between different groups. The replicas
    /// that are not listed form one more group.
    std::vector<std::vector<NodeId>> groups;
    /// Whether it loses messages, rather than holding them.
    bool drop = false;
    /// Whether held messages arrive exactly Δ after its end, rather than leaving at its end.
    bool worstRelease = false;

    /// It does not open again at or after this.
    std::optional<GlobalTime> until;
    /// If set, the window is open and closed for random times, which are exponential. `duration`
    /// and `every` are then only means.
    bool random = false;
    uint64_t seed = 0; ///< Fixes those random times.

    // Each of these four that is given narrows the messages that the window acts on.
    std::vector<NodeId> from;
    std::vector<NodeId> to;
    std::vector<std::string> types;             ///< As traces name them.
    std::optional<std::pair<View, View>> views; ///< The first and the last.

    // For DELAY, REORDER and DUPLICATE.
    Duration delay;
    double probability = 1; ///< That it acts on a given message.

    // For CUT, which always drops, and CONGESTION.
    std::vector<uint32_t> links;          ///< Indices in the backbone's graph.
    Duration reroute = Duration::Secs(1); ///< From a cut until routes avoid it.
    double load = 0;                      ///< As a share of each link's capacity.

    /// The nodes whose time daemons still reach their source. CutOffFromSource() has the default.
    std::optional<std::vector<NodeId>> keepSource;

    /// Whether it only delays, reorders or duplicates messages, and so neither holds nor drops any.
    bool OnlyDisturbs() const
    {
        return kind >= WindowKind::DELAY && kind <= WindowKind::DUPLICATE;
    }

    /// Whether it loses nothing and delays nothing by more than Δ, so that a chain should go on.
    bool IsMild(Duration delta) const
    {
        return OnlyDisturbs() && (kind == WindowKind::DUPLICATE || delay <= delta);
    }

    bool ActsOnLinks() const
    {
        return kind == WindowKind::CUT || kind == WindowKind::CONGESTION;
    }

    /// Whether it picks messages by their contents. Such a window cannot act on packets.
    bool ReadsMessages() const
    {
        return !types.empty() || views;
    }

    bool DropsEverything() const
    {
        return drop && !ActsOnLinks() && groups.empty() && from.empty() && to.empty() &&
               !ReadsMessages();
    }
};

} // namespace ns3::fever
