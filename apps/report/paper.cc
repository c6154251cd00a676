#include "paper.h"

#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <cmath>
#include <regex>

namespace ns3::fever
{
namespace
{

double
PointsIn(const std::string& unit)
{
    if (unit == "cm" || unit == "mm")
    {
        return POINTS_IN_CM / (unit == "cm" ? 1 : 10);
    }
    return unit == "in" ? 72 : 1;
}

/// A figure needs room for some lines of text, whatever their size.
double
CheckedLength(double points, double leastEms, double fontSize)
{
    constexpr double MOST_CM = 200;
    if (points < leastEms * fontSize || points > MOST_CM * POINTS_IN_CM)
    {
        throw InputError(fmt::format("--size: {} cm does not suit a font of {} pt; give from {} to "
                                     "{} cm, or change --font-size",
                                     Rounded(points / POINTS_IN_CM),
                                     Rounded(fontSize),
                                     std::ceil(10 * leastEms * fontSize / POINTS_IN_CM) / 10,
                                     MOST_CM));
    }
    return points;
}

} // namespace

Paper
ParsePaper(const std::optional<std::string>& size, const std::optional<std::string>& font)
{
    Paper paper;
    if (font)
    {
        const std::string number = font->substr(0, font->size() - (font->ends_with("pt") ? 2 : 0));
        paper.fontSize = NumberIn(std::string(TrimSpaces(number))).value_or(0);
        if (paper.fontSize < 4 || paper.fontSize > 48)
        {
            throw InputError("--font-size: " + Quoted(*font) +
                             " is not a size from 4 to 48 points; write it as in 9pt");
        }
    }
    if (!size)
    {
        return paper;
    }
    // The width may leave its unit to the height, as in 8x5cm.
    const std::string length = R"( *(\d{1,6}(?:\.\d{1,9})?) *(cm|mm|in|pt)? *)";
    std::smatch parts;
    if (size->size() > 80 ||
        !std::regex_match(*size, parts, std::regex(length + "(?:(?:x|X|×)" + length + ")?")) ||
        !parts[parts[3].matched ? 4 : 2].matched)
    {
        throw InputError("--size: " + Quoted(*size) +
                         " is not a size; give a width as in 8.5cm, or a width and a height as in "
                         "3.3inx2in. The units are cm, mm, in and pt");
    }
    const auto points = [&parts](int number, int unit) {
        return NumberIn(parts[number]).value_or(0) * PointsIn(parts[unit]);
    };
    paper.width = CheckedLength(points(1, parts[2].matched ? 2 : 4), 18, paper.fontSize);
    if (parts[3].matched)
    {
        paper.height = CheckedLength(points(3, 4), 10, paper.fontSize);
    }
    return paper;
}

} // namespace ns3::fever
