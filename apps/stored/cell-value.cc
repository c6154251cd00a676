#include "cell-value.h"

#include "support/text/numbers.h"
#include "support/units/quantities.h"

#include <map>

namespace ns3::fever
{

std::optional<Quantity>
QuantityOf(const std::string& text)
{
    if (const std::optional<double> number = NumberIn(text))
    {
        return Quantity{*number};
    }
    // Words stay words: "unlimited" is not a bandwidth of 0.
    if (text.find_first_of("+-0123456789") != 0)
    {
        return std::nullopt;
    }
    return ParseQuantity(text);
}

std::string
ColumnUnit(Quantity::Kind kind)
{
    static const std::map<Quantity::Kind, std::string> units{
        {Quantity::Kind::RATIO, ""},
        {Quantity::Kind::SECONDS, "s"},
        {Quantity::Kind::BYTES, "B"},
        {Quantity::Kind::BITS_A_SECOND, "bit/s"}};
    return units.at(kind);
}

std::optional<double>
NumberOfCell(const std::string& cell)
{
    if (cell == "true" || cell == "held")
    {
        return 1;
    }
    return cell == "false" || cell == "violated" ? 0 : NumberIn(cell);
}

bool
IsSameValue(const std::string& a, const std::string& b)
{
    if (a == b)
    {
        return true;
    }
    const auto valueOf = [](const std::string& text) {
        const std::optional<double> number = NumberOfCell(text);
        return number ? Quantity{*number} : QuantityOf(text);
    };
    const std::optional<Quantity> first = valueOf(a);
    const std::optional<Quantity> second = valueOf(b);
    return first && second && first->number == second->number &&
           (first->kind == second->kind || first->kind == Quantity::Kind::RATIO ||
            second->kind == Quantity::Kind::RATIO);
}

} // namespace ns3::fever
