#include "setting.h"

#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "toml-document.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace ns3::fever
{
namespace
{

const toml::node&
NodeAt(const void* node)
{
    return *static_cast<const toml::node*>(node);
}

/// Whether `key` is `ancestor`, or lies under it.
bool
IsWithin(const std::string& key, std::string ancestor)
{
    std::erase(ancestor, '"');
    return key == ancestor || key.starts_with(ancestor + ".");
}

std::string
Escaped(std::string_view text, bool keepLines)
{
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string escaped;
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (c == '"' || c == '\\')
        {
            escaped += {'\\', c};
        }
        else if ((byte < 0x20 || byte == 0x7f) && !(keepLines && (c == '\n' || c == '\t')))
        {
            escaped += {'\\', 'u', '0', '0', HEX[byte >> 4], HEX[byte & 0xf]};
        }
        else
        {
            escaped += c;
        }
    }
    return escaped;
}

} // namespace

struct Setting::Document
{
    toml::table root;
    TextFile file; ///< Its name only.
    std::filesystem::path folder;
    std::vector<Override> overrides;
};

Setting::Setting(std::shared_ptr<const Document> document, const void* node, std::string key)
    : m_document(std::move(document)),
      m_node(node),
      m_key(std::move(key))
{
}

Setting
Setting::Parse(const ScenarioSource& source)
{
    const auto document = std::make_shared<const Document>(
        Document{ParseWithOverrides(source), {source.file.name}, source.folder, source.overrides});
    return {document, static_cast<const toml::node*>(&document->root), ""};
}

Setting
Setting::Child(const void* node, const std::string& name) const
{
    return {m_document, node, m_key.empty() ? name : m_key + "." + name};
}

const std::string&
Setting::Key() const
{
    return m_key;
}

std::optional<std::size_t>
Setting::OverrideIndex() const
{
    const bool inFile = NodeAt(m_node).source().begin.line > 0;
    for (std::size_t i = m_document->overrides.size(); i-- > 0;)
    {
        // A table that the file lacks was made for the first override under it.
        const std::string& key = m_document->overrides[i].key;
        if (IsWithin(m_key, key) || (!inFile && IsWithin(key, m_key)))
        {
            return i;
        }
    }
    return std::nullopt;
}

std::filesystem::path
Setting::Folder() const
{
    const std::optional<std::size_t> index = OverrideIndex();
    return index ? m_document->overrides[*index].folder : m_document->folder;
}

std::string
Setting::Where() const
{
    if (m_key.empty())
    {
        return MessagePrefix(m_document->file);
    }
    const std::optional<std::size_t> index = OverrideIndex();
    const std::string place =
        index ? m_document->overrides[*index].origin + ": "
              : MessagePrefix(m_document->file, NodeAt(m_node).source().begin.line);
    constexpr std::size_t LONGEST_KEY = 80;
    return place + (m_key.size() > LONGEST_KEY ? Quoted(m_key) : Printable(m_key)) + ": ";
}

void
Setting::Fail(const std::string& problem) const
{
    throw InputError(Where() + problem);
}

void
Setting::FailType(const std::string& expected) const
{
    std::string found = IsTable() ? "a table" : "a list";
    if (!IsTable() && !IsList())
    {
        found = IsString() ? "the text " + Quoted(AsString()) : ToToml();
    }
    Fail("expected " + expected + ", but found " + found);
}

bool
Setting::IsString() const
{
    return NodeAt(m_node).is_string();
}

bool
Setting::IsNumber() const
{
    return NodeAt(m_node).is_number();
}

bool
Setting::IsList() const
{
    return NodeAt(m_node).is_array();
}

bool
Setting::IsTable() const
{
    return NodeAt(m_node).is_table();
}

bool
Setting::AsBool() const
{
    if (!NodeAt(m_node).is_boolean())
    {
        FailType("true or false");
    }
    return NodeAt(m_node).as_boolean()->get();
}

int64_t
Setting::AsInteger(int64_t least, int64_t most) const
{
    // A whole number that a script wrote as 4.0 or 1e3 is as good.
    const toml::node& node = NodeAt(m_node);
    std::optional<int64_t> value = node.value_exact<int64_t>();
    if (const auto real = node.value_exact<double>();
        real && std::abs(*real) < 9e15 && std::floor(*real) == *real)
    {
        value = static_cast<int64_t>(*real);
    }
    if (!value || *value < least || *value > most)
    {
        FailType(fmt::format("a whole number from {} to {}", least, most));
    }
    return *value;
}

double
Setting::AsNumber(double least, double most) const
{
    const std::optional<double> value = IsNumber() ? NodeAt(m_node).value<double>() : std::nullopt;
    if (!value || !(*value >= least && *value <= most))
    {
        FailType("a number from " + FormatNumber(least) + " to " + FormatNumber(most));
    }
    return *value;
}

std::string
Setting::AsString() const
{
    if (!IsString())
    {
        FailType("text in quotes");
    }
    return NodeAt(m_node).as_string()->get();
}

std::string
Setting::AsText() const
{
    return IsNumber() ? ToToml() : AsString();
}

std::vector<Setting>
Setting::AsList() const
{
    if (!IsList())
    {
        FailType(IsTable() ? fmt::format("a list of tables, each headed [[{}]] or set as {}.0.KEY",
                                         Printable(m_key),
                                         Printable(m_key))
                           : "a list, such as [0, 1] or [\"a\", \"b\"]");
    }
    std::vector<Setting> items;
    for (const toml::node& item : *NodeAt(m_node).as_array())
    {
        items.push_back(Child(&item, std::to_string(items.size())));
    }
    return items;
}

std::vector<std::pair<std::string, Setting>>
Setting::AsTable() const
{
    if (!IsTable())
    {
        FailType("a table, headed [" + Printable(m_key) + "]");
    }
    std::vector<std::pair<std::string, Setting>> entries;
    for (const auto& [key, value] : *NodeAt(m_node).as_table())
    {
        const std::string name(key.str());
        entries.emplace_back(name, Child(&value, name));
    }
    const auto place = [](const std::pair<std::string, Setting>& entry) {
        const toml::source_position begin = NodeAt(entry.second.m_node).source().begin;
        return std::tuple(entry.second.OverrideIndex(), begin.line, begin.column);
    };
    std::stable_sort(entries.begin(), entries.end(), [&place](const auto& a, const auto& b) {
        return place(a) < place(b);
    });
    return entries;
}

std::optional<Setting>
Setting::Find(const std::string& name) const
{
    const toml::node* child = IsTable() ? NodeAt(m_node).as_table()->get(name) : nullptr;
    return child != nullptr ? std::optional(Child(child, name)) : std::nullopt;
}

std::optional<Setting>
Setting::FindDotted(const std::string& key) const
{
    const std::size_t dot = key.find('.');
    const std::string part = key.substr(0, dot);
    const std::vector<Setting> items = IsList() ? AsList() : std::vector<Setting>();
    const std::size_t index = IntegerIn<std::size_t>(part).value_or(items.size());
    const std::optional<Setting> child = index < items.size() ? items[index] : Find(part);
    return child && dot != std::string::npos ? child->FindDotted(key.substr(dot + 1)) : child;
}

Setting
Setting::At(const std::string& name) const
{
    return Find(name).value_or(*this);
}

std::string
Setting::ToToml() const
{
    const toml::node& node = NodeAt(m_node);
    if (IsString())
    {
        return TomlString(AsString());
    }
    if (node.is_floating_point())
    {
        return FormatNumber(node.as_floating_point()->get());
    }
    std::vector<std::string> parts;
    if (IsList())
    {
        for (const Setting& item : AsList())
        {
            parts.push_back(item.ToToml());
        }
        return fmt::format("[{}]", fmt::join(parts, ", "));
    }
    if (IsTable())
    {
        for (const auto& [name, value] : AsTable())
        {
            parts.push_back(TomlString(name) + " = " + value.ToToml());
        }
        return fmt::format("{{{}}}", fmt::join(parts, ", "));
    }
    std::ostringstream stream;
    stream << toml::toml_formatter(node, toml::format_flags::none);
    return stream.str();
}

std::string
TomlString(std::string_view text)
{
    return "\"" + Escaped(text, false) + "\"";
}

std::string
TomlLines(std::string_view text)
{
    return "\"\"\"\n" + Escaped(text, true) + "\"\"\"";
}

} // namespace ns3::fever
