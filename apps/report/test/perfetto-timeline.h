#pragma once

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::fever
{

/**
 * A Trace Event file, read by the rules of Perfetto's trace processor. What that would report as an
 * import error fails the test. Times are in nanoseconds.
 */
class PerfettoTimeline
{
  public:
    struct Slice
    {
        int track = 0;
        std::string name;
        int64_t start = 0;
        int64_t length = OPEN;
        std::string parent; ///< The name of the slice that holds this one.
    };

    struct Arrow
    {
        std::string name;
        Slice from;
        Slice to;
    };

    explicit PerfettoTimeline(const nlohmann::json& file)
    {
        std::vector<nlohmann::json> events = file.at("traceEvents");
        std::erase_if(events, [](const nlohmann::json& event) { return event.at("ph") == "M"; });
        std::stable_sort(events.begin(), events.end(), [](const auto& a, const auto& b) {
            return RankOf(a) < RankOf(b);
        });
        for (const nlohmann::json& event : events)
        {
            Add(event);
        }
    }

    std::vector<Slice> slices;
    std::vector<Arrow> arrows;

  private:
    static constexpr int64_t OPEN = -1;

    static int64_t Nanos(const nlohmann::json& micros)
    {
        return micros.is_number_float() ? std::llround(micros.get<double>() * 1000)
                                        : micros.get<int64_t>() * 1000;
    }

    /// At equal times: "E", then "X" with the longest first, then the rest.
    static std::pair<int64_t, int64_t> RankOf(const nlohmann::json& event)
    {
        const std::string phase = event.at("ph");
        return {Nanos(event.at("ts")),
                phase == "E" ? INT64_MIN : (phase == "X" ? -Nanos(event.at("dur")) : 0)};
    }

    void Add(const nlohmann::json& event)
    {
        const std::string phase = event.at("ph");
        const int64_t now = Nanos(event.at("ts"));
        std::vector<std::size_t>& stack = m_stacks[event.at("tid")];
        if (phase == "s" || phase == "f")
        {
            ASSERT_FALSE(stack.empty()) << "no slice holds " << event;
            AddArrowEnd(event, slices[stack.back()]);
            return;
        }
        // A slice that ends takes with it all that it holds.
        const auto ended = std::find_if(stack.begin(), stack.end(), [&](std::size_t i) {
            return slices[i].length != OPEN && slices[i].start + slices[i].length <= now;
        });
        for (auto held = ended; held != stack.end(); ++held)
        {
            if (Slice& slice = slices[*held]; slice.length == OPEN)
            {
                slice.length = slices[*ended].start + slices[*ended].length - slice.start;
            }
        }
        stack.erase(ended, stack.end());
        if (phase != "E")
        {
            Begin(event, stack);
        }
        else if (!stack.empty())
        {
            slices[stack.back()].length = now - slices[stack.back()].start;
            stack.pop_back();
        }
    }

    void Begin(const nlohmann::json& event, std::vector<std::size_t>& stack)
    {
        Slice slice{event.at("tid"),
                    event.at("name"),
                    Nanos(event.at("ts")),
                    event.at("ph") == "X" ? Nanos(event.at("dur")) : OPEN,
                    ""};
        if (!stack.empty())
        {
            const Slice& parent = slices[stack.back()];
            slice.parent = parent.name;
            EXPECT_TRUE(parent.length == OPEN ||
                        slice.start + slice.length <= parent.start + parent.length)
                << event << " overlaps " << parent.name;
        }
        stack.push_back(slices.size());
        slices.push_back(slice);
    }

    void AddArrowEnd(const nlohmann::json& event, const Slice& slice)
    {
        const std::pair<uint64_t, std::string> key{event.at("id"), event.at("name")};
        if (event.at("ph") == "s")
        {
            EXPECT_TRUE(m_starts.emplace(key, slice).second) << event << " repeats an id";
            return;
        }
        EXPECT_EQ(event.at("bp"), "e");
        ASSERT_TRUE(m_starts.contains(key)) << event << " has no start";
        arrows.push_back({key.second, m_starts.at(key), slice});
    }

    std::map<int, std::vector<std::size_t>> m_stacks;
    std::map<std::pair<uint64_t, std::string>, Slice> m_starts;
};

} // namespace ns3::fever
