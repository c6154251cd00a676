#include "fields.h"

#include "scenario-limits.h"
#include "support/text/suggest.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

Fields&
Fields::Add(const std::string& name,
            std::function<void(const Setting&)> read,
            std::function<std::string()> write)
{
    if (Has(name))
    {
        throw std::logic_error("this program declares the key '" + name +
                               "' twice; if it is one of PacemakerKeys(), give that another name");
    }
    m_fields.push_back({name, std::move(read), std::move(write)});
    return *this;
}

Fields&
Fields::Allow(const std::string& name)
{
    return Add(
        name,
        [](const Setting& /*setting*/) {},
        [] { return std::string(); });
}

void
Fields::RefuseUnknownKeys(const Setting& table) const
{
    std::vector<std::string> known;
    known.reserve(m_fields.size());
    for (const Field& field : m_fields)
    {
        known.push_back(field.name);
    }
    for (const auto& [name, value] : table.AsTable())
    {
        if (!Has(name))
        {
            throw UnknownKey(value, name, known);
        }
    }
}

bool
Fields::Has(const std::string& name) const
{
    return std::any_of(m_fields.begin(), m_fields.end(), [&name](const Field& field) {
        return field.name == name;
    });
}

void
Fields::Read(const Setting& table) const
{
    RefuseUnknownKeys(table);
    for (const Field& field : m_fields)
    {
        if (const std::optional<Setting> setting = table.Find(field.name))
        {
            field.read(*setting);
        }
    }
}

std::string
Fields::Write() const
{
    std::string text;
    for (const Field& field : m_fields)
    {
        const std::string value = field.write();
        text += value.empty() ? "" : field.name + " = " + value + "\n";
    }
    return text;
}

std::vector<Setting>
TablesOf(const Setting& parent, const std::string& name)
{
    const std::optional<Setting> list = parent.Find(name);
    if (!list)
    {
        return {};
    }
    std::vector<Setting> tables = list->AsList();
    if (tables.size() > MAX_TABLES)
    {
        list->Fail(
            fmt::format("there are {} of these, and the limit is {}", tables.size(), MAX_TABLES));
    }
    return tables;
}

void
Require(const Setting& table, const std::string& name, const std::string& example)
{
    if (!table.Find(name))
    {
        table.Fail(fmt::format("'{}' is missing; add it, as in {} = {}", name, name, example));
    }
}

UnknownKey::UnknownKey(const Setting& setting,
                       const std::string& unknownName,
                       const std::vector<std::string>& known)
    : InputError(setting.Where() + "unknown key; " + Suggest(unknownName, known)),
      where(setting.Where()),
      name(unknownName)
{
}

} // namespace ns3::fever
