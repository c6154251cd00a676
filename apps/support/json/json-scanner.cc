#include "json-scanner.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Turns the calls of nlohmann's event interface, which alone gives a number's own digits, into
/// tokens.
class TokenMaker final : public nlohmann::json_sax<nlohmann::json>
{
  public:
    explicit TokenMaker(const std::function<bool(const JsonToken&)>& onToken)
        : m_onToken(onToken)
    {
    }

    const JsonStop& Stop() const
    {
        return m_stop;
    }

    bool null() override
    {
        return Emit({Kind::NOTHING});
    }

    bool boolean(bool value) override
    {
        return Emit({Kind::BOOLEAN, value ? "true" : "false"});
    }

    bool number_integer(number_integer_t value) override
    {
        return Emit({Kind::INTEGER, fmt::format_int(value).c_str(), value});
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return Emit({Kind::INTEGER, fmt::format_int(value).c_str(), static_cast<int64_t>(value)});
    }

    bool number_float(number_float_t value, const string_t& digits) override
    {
        return Emit({Kind::REAL, digits, 0, value});
    }

    bool string(string_t& text) override
    {
        return Emit({Kind::STRING, text});
    }

    bool binary(binary_t& /*bytes*/) override
    {
        return false; // JSON text has none.
    }

    bool key(string_t& text) override
    {
        m_key = text;
        return true;
    }

    bool start_object(std::size_t /*size*/) override
    {
        return Open(Kind::OBJECT);
    }

    bool start_array(std::size_t /*size*/) override
    {
        return Open(Kind::ARRAY);
    }

    bool end_object() override
    {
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
        m_stop = {position - 1, std::string(cause)};
        return false;
    }

  private:
    using Kind = JsonToken::Kind;

    bool Emit(JsonToken token)
    {
        token.key = m_key;
        token.depth = m_depth;
        const bool goOn = m_onToken(token);
        m_key.clear();
        return goOn;
    }

    bool Open(Kind kind)
    {
        const bool goOn = Emit({kind});
        ++m_depth;
        return goOn;
    }

    bool Close()
    {
        --m_depth;
        return Emit({Kind::END});
    }

    const std::function<bool(const JsonToken&)>& m_onToken;
    std::string m_key;
    std::size_t m_depth = 0;
    JsonStop m_stop;
};

} // namespace

std::optional<JsonStop>
ScanJson(std::string_view text,
         JsonComments comments,
         const std::function<bool(const JsonToken&)>& onToken)
{
    TokenMaker maker(onToken);
    const bool whole = nlohmann::json::sax_parse(text,
                                                 &maker,
                                                 nlohmann::json::input_format_t::json,
                                                 true,
                                                 comments == JsonComments::ALLOWED);
    return whole ? std::nullopt : std::optional(maker.Stop());
}

} // namespace ns3::fever
