#include "style.h"

#include <fmt/format.h>

#include <array>

namespace ns3::fever
{
namespace
{

constexpr std::array COLOURS{"'#0072b2'",
                             "'#e69f00'",
                             "'#009e73'",
                             "'#cc79a7'",
                             "'#56b4e9'",
                             "'#d55e00'",
                             "'#5d3a9b'",
                             "'#8c8c3a'"};

// No user's text is in a script until it is written out, so these marks are unambiguous.
constexpr char FOR_SCREEN = '\1';
constexpr char FOR_PRINT = '\2';
constexpr char FOR_BOTH = '\3';

} // namespace

std::string
SeriesColour(std::size_t index)
{
    return COLOURS[index % COLOURS.size()];
}

std::string
SeriesLine(std::size_t index)
{
    constexpr std::array DASHES{"solid",
                                "(8,4)",
                                "(2,3)",
                                "(10,4,2,4)",
                                "(18,4)",
                                "(4,4)",
                                "(8,3,2,3,2,3)",
                                "(2,3,2,8)"};
    const std::size_t round = index / COLOURS.size();
    return "lc rgb " + SeriesColour(index) + " dt " +
           ByMedium(DASHES[round % DASHES.size()], DASHES[(index + round) % DASHES.size()]);
}

std::string
SeriesPoint(std::size_t index)
{
    // None is hollow: hollow ones are warnings.
    constexpr std::array POINTS{7, 13, 9, 11, 15, 5, 3};
    return fmt::format("pt {}", POINTS[index % POINTS.size()]);
}

std::string
SeriesFill(std::size_t index)
{
    constexpr std::array DARK_AND_LIGHT{"'#12406b'",
                                        "'#f3c969'",
                                        "'#00805e'",
                                        "'#f0dcea'",
                                        "'#6fa8d0'",
                                        "'#222222'",
                                        "'#c0c090'",
                                        "'#a84400'"};
    return "fs solid noborder lc rgb " +
           ByMedium(SeriesColour(index), DARK_AND_LIGHT[index % DARK_AND_LIGHT.size()]);
}

std::string
ByMedium(const std::string& screen, const std::string& print)
{
    return FOR_SCREEN + screen + FOR_PRINT + print + FOR_BOTH;
}

std::string
ForMedium(const std::string& script, bool print)
{
    std::string kept;
    bool keeps = true;
    for (const char c : script)
    {
        if (c == FOR_SCREEN || c == FOR_PRINT || c == FOR_BOTH)
        {
            keeps = c != (print ? FOR_SCREEN : FOR_PRINT);
        }
        else if (keeps)
        {
            kept += c;
        }
    }
    return kept;
}

} // namespace ns3::fever
