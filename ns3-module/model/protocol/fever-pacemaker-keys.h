#pragma once

#include "fever-parameters.h"

#include <functional>
#include <stdexcept>
#include <vector>

namespace ns3::fever
{

/**
 * Declares a key of a scenario's [protocol] table that only some pacemakers read. Add it to
 * PacemakerKeys(), and name it in PacemakerEntry::settings of each pacemaker that reads it.
 */
struct PacemakerKey
{
    /// A bool.
    static PacemakerKey Flag(bool usual);
    /// An int64_t.
    static PacemakerKey Integer(int64_t usual, int64_t least, int64_t most);
    /// A double.
    static PacemakerKey Number(double usual, double least, double most);
    /// A Duration above 0.
    static PacemakerKey Wait(uint32_t usualInDeltas);
    /// A Duration, or "never", which is the default and is held as 0.
    static PacemakerKey Period();
    /// A std::string. The first choice is the default.
    static PacemakerKey Choice(std::vector<std::string> choices);

    /// The default, given Δ. Every value of the key has the type of its default.
    std::function<PacemakerValue(Duration delta)> usual;
    // Both have the key's type. They mean nothing to a flag or a choice.
    PacemakerValue least;
    PacemakerValue most;
    std::vector<std::string> choices;

    /// Whether `value` has the key's type, and is within its range or among its choices.
    bool Accepts(const PacemakerValue& value) const;
};

/// Throws std::invalid_argument unless the key is in PacemakerKeys(), and accepts the value.
void RequireValidKey(const std::string& name, const PacemakerValue& value);

/// The value that the key was given, or else its default. Throws if it is not in PacemakerKeys().
PacemakerValue ValueOfKey(const Parameters& p, const std::string& name);

/// The same, as the type that the key was declared with. Look it up once, in a constructor.
template <typename T>
T
KeyOf(const Parameters& p, const std::string& name)
{
    const PacemakerValue value = ValueOfKey(p, name);
    if (const T* typed = std::get_if<T>(&value))
    {
        return *typed;
    }
    throw std::invalid_argument("the key '" + name +
                                "' is read as another type than its PacemakerKey declares");
}

} // namespace ns3::fever
