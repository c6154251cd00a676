#include "toml-document.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The parser recurses once for each part of a dotted key, without a limit of its own.
void
RefuseEndlessKeys(const TextFile& file)
{
    constexpr std::size_t MOST_PARTS = 4000;
    std::size_t dots = 0;
    for (std::size_t i = 0; i < file.text.size(); ++i)
    {
        const char c = file.text[i];
        dots = c == '\n' || c == ',' || c == ';' ? 0 : dots + (c == '.' ? 1 : 0);
        if (dots > MOST_PARTS)
        {
            throw InputError(MessagePrefix(file, LineOfOffset(file, i)) +
                             "a key has thousands of parts; no key has more than four");
        }
    }
}

toml::table
ParseFile(const TextFile& file)
{
    RefuseEndlessKeys(file);
    try
    {
        return toml::parse(file.text);
    }
    catch (const toml::parse_error& error)
    {
        const bool sawNoBreakSpace = error.description().ends_with("saw '\\u00A0'");
        throw InputError(MessagePrefix(file, error.source().begin.line) +
                         "this is not valid TOML: " + Printable(error.description()) +
                         (sawNoBreakSpace
                              ? ". That is a no-break space, as in text copied from a web page; "
                                "replace it with an ordinary space"
                              : ". Write each line as key = value, with straight quotes round text "
                                "and times, as in duration = \"60s\""));
    }
}

/// A table whose one key, "value", holds the override's value.
toml::table
ParseValue(const Override& change)
{
    const TextFile line = DecodeText(change.origin, "value = " + change.value);
    RefuseEndlessKeys(line);
    try
    {
        toml::table table = toml::parse(line.text);
        if (table.size() == 1 &&
            (change.value.find('#') == std::string::npos || !table["value"].is_number()))
        {
            return table;
        }
    }
    catch (const toml::parse_error&)
    {
        // It is not TOML, so it is a string whose quotes the shell has removed.
    }
    return toml::table{{"value", change.value}};
}

std::vector<std::string>
SplitKey(const Override& change)
{
    constexpr std::size_t MOST_PARTS = 8;
    std::vector<std::string> parts(1);
    bool quoted = false;
    for (const char c : change.key)
    {
        if (c == '"')
        {
            quoted = !quoted;
        }
        else if (c == '.' && !quoted)
        {
            parts.emplace_back();
        }
        else
        {
            parts.back() += c;
        }
    }
    if (parts.size() > MOST_PARTS || std::count(parts.begin(), parts.end(), "") > 0)
    {
        throw InputError(change.origin + ": " + Quoted(change.key) +
                         " is not a key; keys look like protocol.nodes or window.0.duration");
    }
    return parts;
}

/// The child of `parent` at `part`, put there from `fresh` if there is none, or if `replace`.
toml::node&
Descend(toml::node& parent,
        const std::string& part,
        toml::node&& fresh,
        bool replace,
        const Override& change)
{
    const std::string where = change.origin + ": " + Printable(change.key) + ": ";
    if (toml::table* table = parent.as_table())
    {
        if (replace || !table->contains(part))
        {
            table->insert_or_assign(part, std::move(fresh));
        }
        return table->at(part);
    }
    toml::array* list = parent.as_array();
    if (list == nullptr)
    {
        throw InputError(where + "what comes before " + Quoted(part) +
                         " is a single value, not a table; check the key");
    }
    const std::optional<std::size_t> index = IntegerIn<std::size_t>(part);
    if (!index || *index > list->size())
    {
        throw InputError(
            where +
            fmt::format(
                "{} is not an index of this list, which has {}; count from 0, or use {} to add one",
                Quoted(part),
                CountOf(list->size(), "item"),
                list->size()));
    }
    if (*index == list->size())
    {
        list->push_back(std::move(fresh));
    }
    else if (replace)
    {
        list->replace(list->cbegin() + static_cast<std::ptrdiff_t>(*index), std::move(fresh));
    }
    return list->at(*index);
}

/// Whether the part of a key after `i` is an index into a list.
bool
IsFollowedByIndex(const std::vector<std::string>& parts, std::size_t i)
{
    if (!IntegerIn<std::size_t>(parts[i + 1]))
    {
        return false;
    }
    // In sweep.fault.0.count, the 0 belongs to the name of the swept key, "fault.0.count".
    const bool isInSweptKey = parts[0] == "sweep" && parts[1] != "figure" &&
                              !(parts[1] == "together" && i == 1) && i + 2 < parts.size();
    return !isInSweptKey;
}

void
Apply(toml::table& root, const Override& change)
{
    const std::vector<std::string> parts = SplitKey(change);
    toml::node* node = &root;
    for (std::size_t i = 0; i + 1 < parts.size(); ++i)
    {
        node = IsFollowedByIndex(parts, i)
                   ? &Descend(*node, parts[i], toml::array(), false, change)
                   : &Descend(*node, parts[i], toml::table(), false, change);
    }
    Descend(*node, parts.back(), std::move(ParseValue(change).at("value")), true, change);
}

} // namespace

toml::table
ParseWithOverrides(const ScenarioSource& source)
{
    toml::table root = ParseFile(source.file);
    for (const Override& change : source.overrides)
    {
        Apply(root, change);
    }
    return root;
}

} // namespace ns3::fever
