#include "json-tree.h"

#include "json-scanner.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_JSON_DEPTH = 32;
constexpr std::size_t MAX_JSON_VALUES = 5'000'000;

class JsonTreeBuilder
{
  public:
    explicit JsonTreeBuilder(const TextFile& file)
        : m_file(file),
          m_open{{JsonNode::Kind::ARRAY}}
    {
    }

    /// Adds the value that `part` of the file's text holds.
    void Parse(std::string_view part)
    {
        const std::optional<JsonStop> stop =
            ScanJson(part, JsonComments::ALLOWED, [this](const JsonToken& token) {
                Add(token);
                return true;
            });
        if (stop)
        {
            const std::size_t offset = part.data() - m_file.text.data() + stop->offset;
            throw InputError(MessagePrefix(m_file, LineOfOffset(m_file, offset)) +
                             "is not valid JSON (" + Printable(stop->cause) +
                             "); correct it, with null for a missing value");
        }
    }

    /// An array of all that was parsed.
    JsonNode Take()
    {
        return std::move(m_open.front());
    }

  private:
    void Add(const JsonToken& token)
    {
        if (token.kind == JsonToken::Kind::END)
        {
            Close();
        }
        else if (token.kind == JsonToken::Kind::OBJECT || token.kind == JsonToken::Kind::ARRAY)
        {
            Open(token);
        }
        else
        {
            m_open.back().children.push_back(NewNode(JsonNode::Kind::SCALAR, token));
        }
    }

    JsonNode NewNode(JsonNode::Kind kind, const JsonToken& token)
    {
        if (++m_values > MAX_JSON_VALUES)
        {
            throw InputError(MessagePrefix(m_file) + "has more than " +
                             CountOf(MAX_JSON_VALUES, "value") + "; cut it down");
        }
        return {kind, std::string(TrimSpaces(token.key)), std::string(TrimSpaces(token.text))};
    }

    void Open(const JsonToken& token)
    {
        if (m_open.size() > MAX_JSON_DEPTH)
        {
            throw InputError(MessagePrefix(m_file) + "is nested more than " +
                             CountOf(MAX_JSON_DEPTH, "level") + " deep; flatten it");
        }
        const bool isObject = token.kind == JsonToken::Kind::OBJECT;
        m_open.push_back(NewNode(isObject ? JsonNode::Kind::OBJECT : JsonNode::Kind::ARRAY, token));
    }

    void Close()
    {
        if (m_open.back().kind == JsonNode::Kind::OBJECT)
        {
            RefuseRepeatedKeys();
        }
        JsonNode node = std::move(m_open.back());
        m_open.pop_back();
        m_open.back().children.push_back(std::move(node));
    }

    void RefuseRepeatedKeys() const
    {
        std::vector<std::string_view> keys;
        for (const JsonNode& member : m_open.back().children)
        {
            keys.emplace_back(member.key);
        }
        std::ranges::sort(keys);
        if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end())
        {
            const std::string& owner = m_open.back().key;
            throw InputError(MessagePrefix(m_file) +
                             fmt::format("the key {} appears twice in {}; remove one",
                                         Quoted(*twice),
                                         owner.empty() ? "one object" : Quoted(owner)));
        }
    }

    const TextFile& m_file;
    std::vector<JsonNode> m_open; ///< The objects and arrays that have begun and not ended.
    std::size_t m_values = 0;
};

bool
IsJsonLines(std::string_view text)
{
    const std::size_t end = text.find('\n');
    return end != std::string_view::npos && TrimSpaces(text.substr(0, end)).ends_with('}') &&
           text.starts_with('{') && TrimSpaces(text.substr(end)).starts_with('{');
}

/// Python writes a missing number as a bare NaN, which JSON does not have.
std::string
WithNullForNan(std::string_view text)
{
    std::string result;
    result.reserve(text.size());
    while (!text.empty())
    {
        if (text.starts_with("NaN"))
        {
            result += "null";
            text.remove_prefix(3);
            continue;
        }
        // A string or a comment is copied whole.
        std::size_t length = 1;
        if (text.starts_with('"'))
        {
            while (length < text.size() && text[length] != '"')
            {
                length += text[length] == '\\' ? 2 : 1;
            }
            ++length;
        }
        else if (text.starts_with("//") || text.starts_with("/*"))
        {
            const std::string_view end = text[1] == '/' ? "\n" : "*/";
            length = std::min(text.find(end, 2), text.size()) + end.size();
        }
        result += text.substr(0, length);
        text.remove_prefix(std::min(length, text.size()));
    }
    return result;
}

JsonNode
ParseJsonOrLines(const TextFile& file)
{
    JsonTreeBuilder builder(file);
    std::string_view rest = TrimSpaces(file.text);
    if (!IsJsonLines(rest))
    {
        builder.Parse(rest);
        return std::move(builder.Take().children.at(0));
    }
    while (!rest.empty())
    {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        builder.Parse(line);
        rest = TrimSpaces(rest.substr(line.size()));
    }
    return builder.Take();
}

} // namespace

bool
JsonNode::IsScalar() const
{
    return kind == Kind::SCALAR;
}

bool
JsonNode::IsFlat() const
{
    return !IsScalar() && std::ranges::all_of(children, &JsonNode::IsScalar);
}

const JsonNode*
JsonNode::Member(std::string_view foldedKey) const
{
    const auto found = std::ranges::find_if(children, [&](const JsonNode& member) {
        return FoldName(member.key) == foldedKey;
    });
    return found == children.end() ? nullptr : &*found;
}

bool
LooksLikeJson(const TextFile& file)
{
    const std::string_view text = TrimSpaces(file.text);
    if (text.starts_with('[')) // A table may begin with "[ms]".
    {
        return TrimSpaces(text.substr(1)).find_first_of("{[]\"/-0123456789") == 0;
    }
    return text.starts_with('{') || text.starts_with("//") || text.starts_with("/*");
}

JsonNode
ParseJsonTree(const TextFile& file)
{
    return file.text.find("NaN") == std::string::npos
               ? ParseJsonOrLines(file)
               : ParseJsonOrLines({file.name, WithNullForNan(file.text)});
}

} // namespace ns3::fever
