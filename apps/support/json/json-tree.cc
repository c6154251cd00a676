#include "json-tree.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_JSON_DEPTH = 32;
constexpr std::size_t MAX_JSON_VALUES = 5'000'000;

class JsonTreeBuilder final : public nlohmann::json_sax<nlohmann::json>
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
        m_offset = part.data() - m_file.text.data();
        nlohmann::json::sax_parse(part, this, nlohmann::json::input_format_t::json, true, true);
    }

    /// An array of all that was parsed.
    JsonNode Take()
    {
        return std::move(m_open.front());
    }

    bool null() override
    {
        return AddScalar("");
    }

    bool boolean(bool value) override
    {
        return AddScalar(value ? "true" : "false");
    }

    bool number_integer(number_integer_t value) override
    {
        return AddScalar(std::to_string(value));
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return AddScalar(std::to_string(value));
    }

    bool number_float(number_float_t /*value*/, const string_t& text) override
    {
        return AddScalar(text);
    }

    bool string(string_t& text) override
    {
        return AddScalar(TrimSpaces(text));
    }

    bool binary(binary_t& /*bytes*/) override
    {
        return false; // JSON text has none.
    }

    bool key(string_t& text) override
    {
        m_key = TrimSpaces(text);
        return true;
    }

    bool start_object(std::size_t /*size*/) override
    {
        return Open(JsonNode::Kind::OBJECT);
    }

    bool start_array(std::size_t /*size*/) override
    {
        return Open(JsonNode::Kind::ARRAY);
    }

    bool end_object() override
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
            throw InputError(MessagePrefix(m_file) + "the key " + Quoted(*twice) +
                             " stands twice in " + (owner.empty() ? "one object" : Quoted(owner)) +
                             "; remove one");
        }
        return Close();
    }

    bool end_array() override
    {
        return Close();
    }

    bool parse_error(std::size_t position,
                     const std::string& /*token*/,
                     const nlohmann::json::exception& error) override
    {
        // The library's text begins with its own code and position, and may end in raw bytes.
        std::string_view cause = error.what();
        const std::size_t dash = cause.find(" - ");
        cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
        cause = cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 120));
        throw InputError(MessagePrefix(m_file, LineOfOffset(m_file, m_offset + position - 1)) +
                         "is not valid JSON (" + Printable(cause) +
                         "); correct it, with null for a missing value");
    }

  private:
    JsonNode NewNode(JsonNode::Kind kind, std::string_view text)
    {
        if (++m_values > MAX_JSON_VALUES)
        {
            throw InputError(MessagePrefix(m_file) + "has more than " +
                             CountOf(MAX_JSON_VALUES, "value") + "; cut it down");
        }
        return {kind, std::exchange(m_key, ""), std::string(text)};
    }

    bool AddScalar(std::string_view text)
    {
        m_open.back().children.push_back(NewNode(JsonNode::Kind::SCALAR, text));
        return true;
    }

    bool Open(JsonNode::Kind kind)
    {
        if (m_open.size() > MAX_JSON_DEPTH)
        {
            throw InputError(MessagePrefix(m_file) + "is nested more than " +
                             CountOf(MAX_JSON_DEPTH, "level") + " deep; flatten it");
        }
        m_open.push_back(NewNode(kind, ""));
        return true;
    }

    bool Close()
    {
        JsonNode node = std::move(m_open.back());
        m_open.pop_back();
        m_open.back().children.push_back(std::move(node));
        return true;
    }

    const TextFile& m_file;
    std::vector<JsonNode> m_open;
    std::string m_key;
    std::size_t m_offset = 0;
    std::size_t m_values = 0;
};

bool
IsJsonLines(std::string_view text)
{
    const std::size_t end = text.find('\n');
    return end != std::string_view::npos && TrimSpaces(text.substr(0, end)).ends_with('}') &&
           text.starts_with('{') && TrimSpaces(text.substr(end)).starts_with('{');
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

} // namespace ns3::fever
