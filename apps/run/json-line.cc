#include "json-line.h"

#include "scenario/setting.h"

namespace ns3::fever
{

void
JsonLine::Text(std::string_view name, std::string_view text)
{
    const auto isPlain = [](char c) { return c >= ' ' && c != '"' && c != '\\' && c != '\x7f'; };
    if (!std::ranges::all_of(text, isPlain))
    {
        Field(name, TomlString(text)); // The escapes that it uses are JSON's too.
        return;
    }
    char* next = Begin(name, text.size() + 2);
    *next++ = '"';
    next = std::ranges::copy(text, next).out;
    *next++ = '"';
    EndAt(next);
}

} // namespace ns3::fever
