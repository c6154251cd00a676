#include "quoting.h"

#include "lists.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_QUOTED_BYTES = 60;

} // namespace

std::string
Printable(std::string_view text)
{
    constexpr std::string_view HEX = "0123456789abcdef";
    std::string result;
    for (std::size_t i = 0; i < text.size(); ++i)
    {
        auto c = static_cast<unsigned char>(text[i]);
        // Terminals also obey U+0080 to U+009F.
        const bool highControl = c == 0xC2 && i + 1 < text.size() && (text[i + 1] & 0xE0) == 0x80;
        if (highControl)
        {
            c = text[++i];
        }
        if (c == '\n' || c == '\t')
        {
            result += c == '\n' ? "\\n" : "\\t";
        }
        else if (c < ' ' || c == 0x7F || highControl)
        {
            result += {'\\', 'x', HEX[c >> 4], HEX[c & 15]};
        }
        else
        {
            result += text[i];
        }
    }
    return result;
}

std::string
Quoted(std::string_view text)
{
    std::size_t end = std::min(text.size(), MAX_QUOTED_BYTES);
    while (end > 0 && end < text.size() && (text[end] & 0xC0) == 0x80) // Within a character.
    {
        --end;
    }
    return "'" + Printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::string
QuotedList(const std::vector<std::string>& names, std::size_t shown)
{
    std::vector<std::string> quoted(names.size());
    std::ranges::transform(names, quoted.begin(), Quoted);
    return Abridged(quoted, shown);
}

} // namespace ns3::fever
