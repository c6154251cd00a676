#include "fever-pacemaker-keys.h"

#include "fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

PacemakerKey
KeyWithFixedDefault(const PacemakerValue& usual,
                    const PacemakerValue& least,
                    const PacemakerValue& most)
{
    PacemakerKey key{[usual](Duration /*delta*/) { return usual; }, least, most};
    if (!key.Accepts(usual))
    {
        throw std::invalid_argument("the default of a pacemaker's key must be within its range");
    }
    return key;
}

/// ns-3 holds a time in 64 bits.
constexpr Duration LONGEST_KEY_TIME = Duration::Nanos(std::numeric_limits<int64_t>::max());

} // namespace

PacemakerKey
PacemakerKey::Flag(bool usual)
{
    return KeyWithFixedDefault(usual, false, true);
}

PacemakerKey
PacemakerKey::Integer(int64_t usual, int64_t least, int64_t most)
{
    return KeyWithFixedDefault(usual, least, most);
}

PacemakerKey
PacemakerKey::Number(double usual, double least, double most)
{
    return KeyWithFixedDefault(usual, least, most);
}

PacemakerKey
PacemakerKey::Wait(uint32_t usualInDeltas)
{
    if (usualInDeltas == 0)
    {
        throw std::invalid_argument("a wait's default must be at least Δ; or declare a Period()");
    }
    return {[usualInDeltas](Duration delta) { return usualInDeltas * delta; },
            Duration::Nanos(1),
            LONGEST_KEY_TIME};
}

PacemakerKey
PacemakerKey::Period()
{
    return KeyWithFixedDefault(Duration{}, Duration{}, LONGEST_KEY_TIME);
}

PacemakerKey
PacemakerKey::Choice(std::vector<std::string> choices)
{
    if (choices.empty())
    {
        throw std::invalid_argument("a pacemaker's key needs at least one choice");
    }
    const PacemakerValue first = choices.front();
    return {[first](Duration /*delta*/) { return PacemakerValue(first); },
            first,
            first,
            std::move(choices)};
}

bool
PacemakerKey::Accepts(const PacemakerValue& value) const
{
    if (const auto* word = std::get_if<std::string>(&value))
    {
        return std::find(choices.begin(), choices.end(), *word) != choices.end();
    }
    // Variants compare by their type first, so a value of another type is out of range.
    return choices.empty() && least <= value && value <= most;
}

void
RequireValidKey(const std::string& name, const PacemakerValue& value)
{
    if (!PacemakerKeys().Get(name).Accepts(value))
    {
        throw std::invalid_argument("the value of the key '" + name +
                                    "' has the wrong type, or is outside the key's range");
    }
}

PacemakerValue
ValueOfKey(const Parameters& p, const std::string& name)
{
    const PacemakerKey& key = PacemakerKeys().Get(name);
    return p.keys && p.keys->count(name) > 0 ? p.keys->at(name) : key.usual(p.delta);
}

} // namespace ns3::fever
