#include "fever-time.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <utility>

namespace ns3::fever
{

std::string
ToString(Int128 value)
{
    constexpr int64_t CHUNK = 1'000'000'000'000'000'000;
    if (value > -CHUNK && value < CHUNK)
    {
        return std::to_string(static_cast<int64_t>(value));
    }
    const std::string low = std::to_string(std::abs(static_cast<int64_t>(value % CHUNK)));
    return ToString(value / CHUNK) + std::string(18 - low.size(), '0') + low;
}

char*
PutExactSeconds(char* out, Duration duration)
{
    constexpr int64_t SECOND = 1'000'000'000;
    constexpr int PLACES = 9;
    if (duration.ns < 0)
    {
        *out++ = '-';
        duration = -duration;
    }
    const Int128 whole = FloorDivide(duration.ns, SECOND);
    if (whole < SECOND)
    {
        out = std::to_chars(out, out + PLACES, static_cast<uint32_t>(whole)).ptr;
    }
    else
    {
        out += ToString(whole).copy(out, std::string::npos);
    }
    if (const auto fraction = static_cast<uint32_t>(duration.ns - whole * SECOND); fraction != 0)
    {
        // The fraction is printed with a 1 before it, to keep its leading zeros. The point then
        // replaces that 1.
        char* const point = out;
        out = std::to_chars(point, point + PLACES + 1, fraction + uint32_t{SECOND}).ptr;
        *point = '.';
        while (out[-1] == '0')
        {
            --out;
        }
    }
    return out;
}

std::string
ExactSeconds(Duration duration)
{
    std::array<char, EXACT_SECONDS_ROOM> text{};
    return {text.data(), PutExactSeconds(text.data(), duration)};
}

std::string
Describe(Duration duration)
{
    struct Unit
    {
        Duration from;
        Duration size;
        const char* name;
    };

    static constexpr std::array<Unit, 8> UNITS{{{Duration::Years(1), Duration::Years(1), "y"},
                                                {Duration::Days(4), Duration::Days(1), "d"},
                                                {Duration::Hours(2), Duration::Hours(1), "h"},
                                                {Duration::Mins(10), Duration::Mins(1), "min"},
                                                {Duration::Secs(1), Duration::Secs(1), "s"},
                                                {Duration::Millis(1), Duration::Millis(1), "ms"},
                                                {Duration::Micros(1), Duration::Micros(1), "us"},
                                                {Duration::Nanos(1), Duration::Nanos(1), "ns"}}};
    if (duration.ns < 0)
    {
        return "-" + Describe(-duration);
    }
    for (const Unit& unit : UNITS)
    {
        if (duration >= unit.from)
        {
            const double count = duration.InSeconds() / unit.size.InSeconds();
            std::array<char, 64> text{};
            std::snprintf(text.data(), text.size(), count < 1000 ? "%.4g" : "%.0f", count);
            return std::string(text.data()) + " " + unit.name;
        }
    }
    return "0 s";
}

std::string
Describe(GlobalTime time)
{
    const Duration exact = time.SinceZero();
    if (exact < Duration::Secs(1))
    {
        return Describe(exact);
    }
    const Duration rounded =
        Duration::Millis((exact + Duration::Micros(500)) / Duration::Millis(1));
    const std::string seconds = ExactSeconds(rounded) + " s";
    return exact < Duration::Hours(2) ? seconds : seconds + " (" + Describe(exact) + ")";
}

} // namespace ns3::fever
