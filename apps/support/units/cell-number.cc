#include "cell-number.h"

#include "support/text/words.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr std::string_view DECIMAL_DIGITS = "0123456789";
constexpr std::size_t MAX_GROUPED_DIGITS = 20;

/// `whole` without its thousands separators, if they stand where they should.
std::optional<std::string>
Ungrouped(std::string_view whole, char separator)
{
    std::string digits;
    const bool grouped = whole.find(separator) != std::string_view::npos;
    if (grouped && (whole.front() == '0' || whole.front() == separator))
    {
        return std::nullopt;
    }
    for (std::size_t i = 0; i < whole.size(); ++i)
    {
        if (grouped && (whole[i] == separator) != ((whole.size() - i) % 4 == 0))
        {
            return std::nullopt;
        }
        if (whole[i] != separator)
        {
            digits += whole[i];
        }
    }
    return digits;
}

/// Without the no-break spaces and apostrophes that group thousands in French or Swiss sheets.
std::string
WithoutGroupSpaces(std::string_view cell)
{
    std::string result(cell);
    for (const std::string_view space : {"\u00A0", "\u202F", "'", "\u2019"})
    {
        for (std::size_t at = result.find_first_not_of(DECIMAL_DIGITS);
             at != 0 && at < MAX_GROUPED_DIGITS && result.compare(at, space.size(), space) == 0 &&
             std::min(result.find_first_not_of(DECIMAL_DIGITS, at + space.size()), result.size()) ==
                 at + space.size() + 3;
             at = result.find_first_not_of(DECIMAL_DIGITS))
        {
            result.erase(at, space.size());
        }
    }
    return result;
}

/// The cell's value if `decimal` is the decimal mark and the other one groups thousands.
std::optional<CellNumber>
ReadWithMark(std::string_view cell, char decimal)
{
    cell = TrimSpaces(cell);
    std::string plain;
    for (const std::string_view sign : {"-", "\u2212", "+"})
    {
        if (cell.starts_with(sign))
        {
            plain = sign == "+" ? "" : "-";
            cell.remove_prefix(sign.size());
            break;
        }
    }
    std::string joined;
    if (const std::size_t end = cell.find_first_not_of(DECIMAL_DIGITS);
        end > 0 && end <= 3 && cell[end] != '.')
    {
        cell = joined = WithoutGroupSpaces(cell);
    }
    const std::string_view digits = cell.substr(0, cell.find_first_not_of("0123456789.,"));
    const std::size_t at = std::min(digits.find(decimal), digits.size());
    const std::string_view fraction = digits.substr(std::min(at + 1, digits.size()));
    const auto whole = Ungrouped(digits.substr(0, at), decimal == '.' ? ',' : '.');
    if (!whole || fraction.find_first_not_of(DECIMAL_DIGITS) != std::string_view::npos)
    {
        return std::nullopt;
    }
    plain.append(*whole).append(".").append(fraction).append(cell.substr(digits.size()));

    CellNumber number;
    const auto [end, error] =
        std::from_chars(plain.data(), plain.data() + plain.size(), number.value);
    if (error != std::errc() || !std::isfinite(number.value))
    {
        return std::nullopt;
    }
    number.unit = TrimSpaces(std::string_view(plain).substr(end - plain.data()));
    return number;
}

} // namespace

std::optional<CellNumber>
ParseCellNumber(std::string_view cell, DecimalMark mark)
{
    auto withPoint = ReadWithMark(cell, '.');
    if (cell.find(',') == std::string_view::npos && mark != DecimalMark::COMMA)
    {
        return withPoint;
    }
    auto withComma = ReadWithMark(cell, ',');
    if (!withPoint || !withComma || withPoint->value == withComma->value)
    {
        return withPoint ? withPoint : withComma;
    }
    // Among decimal commas, "1.234" is as likely pasted from elsewhere as it is a thousand.
    if (mark == DecimalMark::UNKNOWN || cell.find(',') == std::string_view::npos)
    {
        return std::nullopt;
    }
    return mark == DecimalMark::POINT ? withPoint : withComma;
}

DecimalMark
ProvenDecimalMark(std::string_view cell)
{
    if (cell.find_first_of(".,") == std::string_view::npos)
    {
        return DecimalMark::UNKNOWN;
    }
    const bool point = ReadWithMark(cell, '.').has_value();
    if (point == ReadWithMark(cell, ',').has_value())
    {
        return DecimalMark::UNKNOWN;
    }
    return point ? DecimalMark::POINT : DecimalMark::COMMA;
}

bool
IsBareNumber(std::string_view cell)
{
    const auto number = ParseCellNumber(cell, DecimalMark::POINT);
    return number && number->unit.empty();
}

bool
IsBlankCell(std::string_view cell)
{
    return IsOneOf(FoldName(cell),
                   {"", "-", "--", "\u2013", "\u2014", "n/a", "#n/a", "na", "null", "none"});
}

} // namespace ns3::fever
