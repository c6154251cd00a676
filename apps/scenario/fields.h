#pragma once

#include "setting.h"
#include "support/input-error.h"

#include <functional>

namespace ns3::fever
{

/// How a value of one sort is read from a scenario, and written back as TOML.
template <typename T>
struct Codec
{
    std::function<T(const Setting&)> read;
    std::function<std::string(const T&)> write;
};

/// A key that its table does not have, though another table may.
struct UnknownKey : InputError
{
    UnknownKey(const Setting& setting,
               const std::string& unknownName,
               const std::vector<std::string>& known);

    std::string where;
    std::string name;
};

/// The keys of one table, bound to where their values live. One list serves reading and writing.
class Fields
{
  public:
    /// `write` gives the value as TOML, or "" to leave the key out.
    Fields& Add(const std::string& name,
                std::function<void(const Setting&)> read,
                std::function<std::string()> write);

    template <typename T>
    Fields& Add(const std::string& name, T& value, Codec<T> codec)
    {
        return Add(
            name,
            [&value, codec](const Setting& setting) { value = codec.read(setting); },
            [&value, codec] { return codec.write(value); });
    }

    /// A key that is written only if it has a value.
    template <typename T>
    Fields& Add(const std::string& name, std::optional<T>& value, Codec<T> codec)
    {
        return Add(
            name,
            [&value, codec](const Setting& setting) { value = codec.read(setting); },
            [&value, codec] { return value ? codec.write(*value) : ""; });
    }

    /// A key that is known here, but read and written elsewhere.
    Fields& Allow(const std::string& name);

    /// Reads the keys in the order added, so that one can depend on those before it.
    void Read(const Setting& table) const;
    void RefuseUnknownKeys(const Setting& table) const;
    bool Has(const std::string& name) const;
    /// A line for each key.
    std::string Write() const;

  private:
    struct Field
    {
        std::string name;
        std::function<void(const Setting&)> read;
        std::function<std::string()> write;
    };

    std::vector<Field> m_fields;
};

/// The tables of `parent` headed [[name]], if it has any.
std::vector<Setting> TablesOf(const Setting& parent, const std::string& name);

/// Fails unless `table` has the key; `example` is a value for it.
void Require(const Setting& table, const std::string& name, const std::string& example);

} // namespace ns3::fever
