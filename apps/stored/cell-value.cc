#include "cell-value.h"

#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/units/quantities.h"

#include <functional>
#include <vector>

namespace ns3::fever
{

std::optional<Quantity>
QuantityOf(const std::string& text)
{
    if (const std::optional<double> number = NumberIn(text))
    {
        return Quantity{*number, ""};
    }
    // Words stay words: "unlimited" is not a bandwidth of 0.
    if (text.find_first_of("+-0123456789") != 0)
    {
        return std::nullopt;
    }
    const std::vector<std::function<Quantity()>> readers{
        [&] {
            return Quantity{ParseDuration(text).InSeconds(), "s"};
        },
        [&] {
            return Quantity{static_cast<double>(ParseSize(text)), "B"};
        },
        [&] {
            return Quantity{static_cast<double>(ParseBandwidth(text)), "bit/s"};
        },
        [&] {
            return Quantity{ParseDrift(text), ""};
        }};
    for (const auto& read : readers)
    {
        try
        {
            return read();
        }
        catch (const InputError&)
        {
            // It has a unit of another kind.
        }
    }
    return std::nullopt;
}

std::optional<double>
CellNumber(const std::string& cell)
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
        const std::optional<double> number = CellNumber(text);
        return number ? Quantity{*number, ""} : QuantityOf(text);
    };
    const std::optional<Quantity> first = valueOf(a);
    const std::optional<Quantity> second = valueOf(b);
    return first && second && first->number == second->number &&
           (first->unit == second->unit || first->unit.empty() || second->unit.empty());
}

} // namespace ns3::fever
