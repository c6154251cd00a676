#include "quantities.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "unit-names.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace ns3::fever
{
namespace
{

struct Unit
{
    std::string name;
    Int128 size;
};

/// digits x 10^exponent, and whatever followed.
struct Decimal
{
    Int128 digits = 0;
    int exponent = 0;
    std::string_view unit;
};

bool
StartsWithDigit(std::string_view text)
{
    return !text.empty() && text[0] >= '0' && text[0] <= '9';
}

/// Takes a sign off the front of `text`, and returns it as 1 or -1.
int
TakeSign(std::string_view& text)
{
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    return negative ? -1 : 1;
}

std::optional<Decimal>
ParseDecimal(std::string_view text)
{
    constexpr Int128 MOST_DIGITS = Int128{1} << 110;
    text = TrimSpaces(text);
    const int sign = TakeSign(text);
    if (!StartsWithDigit(text.substr(text.starts_with('.') ? 1 : 0)))
    {
        return std::nullopt;
    }
    Decimal number;
    for (bool fraction = false; StartsWithDigit(text) || (!fraction && text.starts_with('.'));
         text.remove_prefix(1))
    {
        if (text[0] == '.')
        {
            fraction = true;
        }
        else if (number.digits < MOST_DIGITS)
        {
            number.digits = number.digits * 10 + (text[0] - '0');
            number.exponent -= fraction ? 1 : 0;
        }
        else
        {
            number.exponent += fraction ? 0 : 1;
        }
    }
    if (text.starts_with('e') || text.starts_with('E'))
    {
        std::string_view rest = text.substr(1);
        const int exponentSign = TakeSign(rest);
        int exponent = 0;
        for (; StartsWithDigit(rest); text = rest)
        {
            exponent = std::min(exponent * 10 + (rest[0] - '0'), 9999);
            rest.remove_prefix(1);
        }
        number.exponent += exponentSign * exponent;
    }
    number.digits *= sign;
    number.unit = TrimSpaces(text);
    return number;
}

/// The number times `size`, to the nearest whole; anything too large for any limit saturates.
Int128
Scale(Decimal number, Int128 size)
{
    constexpr Int128 HUGE_VALUE = Int128{1} << 115;
    const int sign = number.digits < 0 ? -1 : 1;
    Int128 digits = sign * number.digits;
    for (; size % 10 == 0 && number.exponent < 0; ++number.exponent)
    {
        size /= 10;
    }
    for (; digits > HUGE_VALUE / size; ++number.exponent)
    {
        digits /= 10;
    }
    Int128 value = digits * size;
    for (; number.exponent > 0 && value < HUGE_VALUE; --number.exponent)
    {
        value *= 10;
    }
    for (; number.exponent < 0 && value > 0; ++number.exponent)
    {
        value = (value + (number.exponent == -1 ? 5 : 0)) / 10;
    }
    return sign * std::min(value, HUGE_VALUE);
}

/// Letter case matters in units of size and rate, where it tells bits from bytes, but not in time.
enum class UnitCase
{
    EXACT,
    ANY
};

Int128
ParseWithUnit(std::string_view text,
              const std::vector<Unit>& units,
              const std::string& example,
              UnitCase unitCase = UnitCase::EXACT)
{
    std::vector<std::string> names;
    names.reserve(units.size());
    for (const Unit& unit : units)
    {
        names.push_back(unit.name);
    }
    const std::string remedy =
        "write it like \"" + example + "\", with one of: " + Abridged(names, 16);
    const std::optional<Decimal> number = ParseDecimal(text);
    if (!number)
    {
        throw InputError(Quoted(text) + " is not a number with a unit; " + remedy);
    }
    if (number->unit.empty())
    {
        throw InputError(Quoted(text) + " has no unit; " + remedy);
    }
    for (const Unit& unit : units)
    {
        if (unit.name == number->unit ||
            (unitCase == UnitCase::ANY && FoldName(unit.name) == FoldName(number->unit)))
        {
            return Scale(*number, unit.size);
        }
    }
    throw InputError(
        fmt::format("{} has the unknown unit {}; {}", Quoted(text), Quoted(number->unit), remedy));
}

/// `value` in the last of `units` that divides it exactly.
std::string
FormatWithUnit(Int128 value, const std::vector<Unit>& units)
{
    const auto unit = std::find_if(units.rbegin(), units.rend(), [value](const Unit& candidate) {
        return value % candidate.size == 0;
    });
    return ToString(value / unit->size) + unit->name;
}

uint64_t
ToCount(Int128 value, std::string_view text)
{
    if (value < 0 || value > Int128{1} << 62)
    {
        throw InputError(Quoted(text) + (value < 0 ? " is negative" : " is too large"));
    }
    return static_cast<uint64_t>(value);
}

std::vector<Unit>
PlainTimeUnits()
{
    std::vector<Unit> units;
    units.reserve(AllTimeUnits().size());
    for (const TimeUnit& unit : AllTimeUnits())
    {
        units.push_back({std::string(unit.symbol), unit.size.ns});
    }
    return units;
}

std::vector<Unit>
RateUnits()
{
    return {{"bps", 1},
            {"Kbps", 1000},
            {"kbps", 1000},
            {"Mbps", 1'000'000},
            {"Gbps", 1'000'000'000},
            {"Tbps", 1'000'000'000'000}};
}

std::vector<Unit>
SizeUnits()
{
    return {{"B", 1},
            {"KB", 1000},
            {"kB", 1000},
            {"KiB", 1 << 10},
            {"MB", 1'000'000},
            {"MiB", 1 << 20},
            {"GB", 1'000'000'000},
            {"GiB", 1 << 30}};
}

double
ParseAs(Quantity::Kind kind, std::string_view text)
{
    switch (kind)
    {
    case Quantity::Kind::SECONDS:
        return ParseDuration(text).InSeconds();
    case Quantity::Kind::BYTES:
        return static_cast<double>(ParseSize(text));
    case Quantity::Kind::BITS_A_SECOND:
        return static_cast<double>(ParseBandwidth(text));
    case Quantity::Kind::RATIO:
        break;
    }
    return ParseDrift(text);
}

} // namespace

Duration
ParseDuration(std::string_view text, const TimeUnits& units)
{
    std::vector<Unit> known = PlainTimeUnits();
    known.push_back({"µs", Duration::Micros(1).ns});
    if (units.delta)
    {
        known.push_back({"delta", units.delta->ns});
    }
    if (units.gamma)
    {
        known.push_back({"gamma", units.gamma->ns});
    }
    return Duration::Nanos(ParseWithUnit(text, known, "50ms", UnitCase::ANY));
}

std::string
FormatDuration(Duration duration)
{
    if (duration < Duration{})
    {
        return "-" + FormatDuration(-duration);
    }
    if (duration.ns % Duration::Secs(1).ns != 0 && duration > Duration::Secs(1))
    {
        return ExactSeconds(duration) + "s";
    }
    return duration < Duration::Mins(10) && duration.ns % Duration::Secs(1).ns == 0
               ? ExactSeconds(duration) + "s"
               : FormatWithUnit(duration.ns, PlainTimeUnits());
}

double
ParseDrift(std::string_view text)
{
    // The tolerances are tabulated, with their sources, in doc/clocks.md.
    static constexpr std::array<std::pair<std::string_view, double>, 5> CLASSES{
        {{"crystal", 50e-6},
         {"tcxo", 2e-6},
         {"ocxo", 1e-8},
         {"rubidium", 5e-10},
         {"caesium", 2e-11}}};
    std::string_view name = TrimSpaces(text);
    const int sign = TakeSign(name);
    for (const auto& [known, ratio] : CLASSES)
    {
        if (FoldName(name) == known)
        {
            return sign * ratio;
        }
    }
    const std::optional<Decimal> number = ParseDecimal(text);
    if (!number || !IsOneOf(number->unit, {"", "ppm", "ppb"}))
    {
        throw InputError(Quoted(text) +
                         " is not a drift; write it like \"50ppm\", \"10ppb\" or 1e-9, "
                         "or name a class: crystal, tcxo, ocxo, rubidium, caesium");
    }
    const int places = number->unit == "ppm" ? 6 : 9;
    const int exponent = number->exponent - (number->unit.empty() ? 0 : places);
    // Through text, so that "50ppm" is the very number that 50e-6 is.
    return std::strtod(fmt::format("{}e{}", ToString(number->digits), exponent).c_str(), nullptr);
}

std::string
FormatDrift(double ratio)
{
    const std::string inPpm = FormatNumber(std::round(ratio * 1e9) / 1e3) + "ppm";
    return ParseDrift(inPpm) == ratio ? inPpm : FormatNumber(ratio);
}

uint64_t
ParseBandwidth(std::string_view text)
{
    constexpr uint64_t SLOWEST = 1000;
    if (FoldName(text) == "unlimited")
    {
        return 0;
    }
    const uint64_t rate = ToCount(ParseWithUnit(text, RateUnits(), "100Mbps"), text);
    if (rate < SLOWEST)
    {
        throw InputError(Quoted(text) + " is below 1kbps; for no limit, write \"unlimited\"");
    }
    return rate;
}

std::string
FormatBandwidth(uint64_t bitsPerSecond)
{
    return bitsPerSecond == 0 ? "unlimited" : FormatWithUnit(bitsPerSecond, RateUnits());
}

uint64_t
ParseSize(std::string_view text)
{
    return ToCount(ParseWithUnit(text, SizeUnits(), "512B"), text);
}

std::string
FormatSize(uint64_t bytes)
{
    return bytes == 0 ? "0B" : FormatWithUnit(bytes, SizeUnits());
}

std::optional<Quantity>
ParseQuantity(std::string_view text)
{
    using Kind = Quantity::Kind;
    for (const Kind kind : {Kind::SECONDS, Kind::BYTES, Kind::BITS_A_SECOND, Kind::RATIO})
    {
        try
        {
            return Quantity{ParseAs(kind, text), kind};
        }
        catch (const InputError&)
        {
            continue; // It may be of another kind.
        }
    }
    return std::nullopt;
}

std::string
FormatQuantity(const Quantity& quantity)
{
    switch (quantity.kind)
    {
    case Quantity::Kind::SECONDS:
        return FormatDuration(ParseDuration(FormatNumber(quantity.number) + "s"));
    case Quantity::Kind::BYTES:
        return FormatSize(static_cast<uint64_t>(quantity.number));
    case Quantity::Kind::BITS_A_SECOND:
        return FormatBandwidth(static_cast<uint64_t>(quantity.number));
    case Quantity::Kind::RATIO:
        break;
    }
    return FormatDrift(quantity.number);
}

} // namespace ns3::fever
