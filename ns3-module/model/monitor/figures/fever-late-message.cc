#include "fever-late-message.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::fever
{
namespace
{

struct DelayCause
{
    const char* key;
    const char* words;
    const char* remedy; ///< Apart from raising Δ.
};

enum DelayCauseIndex : std::size_t
{
    BY_DISTANCE,
    BY_SENDERS_LINK,
    BY_RECEIVERS_LINK,
    BY_TCP,
    BY_PROCESSORS,
    BY_WINDOW,
    BY_BACKBONE,
    BY_TCP_AND_BACKBONE,
    BY_REAL_HOSTS,
    BY_UNKNOWN,
};

constexpr std::array<DelayCause, 10> DELAY_CAUSES{
    {{"distance", "distance, with any jitter", "choose nearer sites or less jitter"},
     {"sender_link", "the sender's link", "send smaller blocks or give the sender more bandwidth"},
     {"receiver_link",
      "the receiver's link",
      "lower the workload or give the receiver more bandwidth"},
     {"tcp",
      "TCP",
      "send smaller blocks or tune [network.tcp]: TCP starts slowly, and waits after a loss"},
     {"processor", "the processors", "lower the costs in [cpu]"},
     {"window", "a window", "shorten the window's delay, which outlasts the window"},
     {"backbone", "the routers' queues", "give the graph's links more capacity or less load"},
     {"tcp_and_backbone",
      "TCP and the routers' queues",
      "send smaller blocks, tune [network.tcp], or give the graph's links more capacity"},
     {"links_and_hosts",
      "queues, jitter, TCP and the processes",
      "send smaller blocks, give the links more bandwidth, or tune [network.tcp]"},
     {"unmeasured", "a network that does not measure its parts", "look at that network"}}};

DelayCauseIndex
CauseOfRest(DelayParts::Rest rest)
{
    switch (rest)
    {
    case DelayParts::Rest::RECEIVERS_LINK:
        return BY_RECEIVERS_LINK;
    case DelayParts::Rest::BACKBONE:
        return BY_BACKBONE;
    case DelayParts::Rest::TCP:
        return BY_TCP;
    case DelayParts::Rest::TCP_AND_BACKBONE:
        return BY_TCP_AND_BACKBONE;
    case DelayParts::Rest::REAL_HOSTS:
        return BY_REAL_HOSTS;
    case DelayParts::Rest::UNKNOWN:
        break;
    }
    return BY_UNKNOWN;
}

std::array<Duration, DELAY_CAUSES.size()>
TimesByCause(const LateMessage& message)
{
    // A float holds seven digits, so what is left after six is rounding.
    const DelayParts& measured = message.measured;
    const Duration window = Duration::Nanos(measured.windowNanos);
    Duration rest = message.arrived - message.sent - window;
    Duration grain = Duration::Nanos(1);
    while (1'000'000 * grain < rest)
    {
        grain = 10 * grain;
    }
    std::array<Duration, DELAY_CAUSES.size()> times{};
    times[BY_WINDOW] = window;
    for (const auto& [cause, seconds] : {std::pair{BY_DISTANCE, measured.distance},
                                         std::pair{BY_SENDERS_LINK, measured.sendersLink},
                                         std::pair{BY_RECEIVERS_LINK, measured.receiversLink},
                                         std::pair{BY_PROCESSORS, measured.processors}})
    {
        times[cause] = std::min(std::llround(seconds / grain.InSeconds()) * grain, rest);
        rest = rest - times[cause];
    }
    const DelayCauseIndex cause = rest > 3 * grain ? CauseOfRest(measured.rest) : BY_DISTANCE;
    times[cause] = times[cause] + rest;
    return times;
}

} // namespace

std::vector<LateMessage::Part>
LateMessage::Parts() const
{
    const auto times = TimesByCause(*this);
    // A part that was not measured is left out, and not given as 0.
    const std::size_t lastMeasured =
        measured.rest == DelayParts::Rest::REAL_HOSTS ? BY_DISTANCE : BY_PROCESSORS;
    std::vector<Part> parts;
    for (std::size_t cause = 0; cause < times.size(); ++cause)
    {
        if (cause <= lastMeasured || times[cause] > Duration{})
        {
            parts.push_back({DELAY_CAUSES[cause].key, DELAY_CAUSES[cause].words, times[cause]});
        }
    }
    parts[BY_DISTANCE].words = measured.hasJitter ? "distance and jitter" : "distance";
    return parts;
}

std::string
LateMessage::PartsInWords() const
{
    std::vector<Part> parts = Parts();
    std::stable_sort(parts.begin(), parts.end(), [](const Part& a, const Part& b) {
        return a.time > b.time;
    });
    const Duration negligible = (arrived - sent - Duration::Nanos(measured.windowNanos)) / 1000;
    std::vector<std::string> items;
    for (const Part& part : parts)
    {
        if (part.time > negligible)
        {
            items.push_back(Describe(part.time) + (items.empty() ? " was " : " ") + part.words);
        }
    }
    return measured.rest == DelayParts::Rest::UNKNOWN && items.size() == 1 ? "" : Listed(items);
}

std::string
LateMessage::Remedy(Duration bound) const
{
    auto times = TimesByCause(*this);
    // A window may hold a message until its GST.
    times[BY_WINDOW] = times[BY_WINDOW] - (due - bound - sent);
    return DELAY_CAUSES[std::max_element(times.begin(), times.end()) - times.begin()].remedy;
}

std::string
DelayPartInWords(const std::string& key)
{
    for (const DelayCause& cause : DELAY_CAUSES)
    {
        if (key == cause.key)
        {
            return cause.words;
        }
    }
    return key;
}

} // namespace ns3::fever
