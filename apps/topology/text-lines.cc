#include "text-lines.h"

#include "support/text/words.h"

#include <algorithm>

namespace ns3::fever
{

std::vector<std::string_view>
TextLine::Words() const
{
    std::vector<std::string_view> words;
    for (std::size_t at = 0; at < text.size();
         at = text.find_first_not_of(" \t", at + words.back().size()))
    {
        words.push_back(text.substr(at, text.find_first_of(" \t", at) - at));
    }
    return words;
}

std::vector<TextLine>
LinesOf(const TextFile& file, std::size_t most)
{
    std::vector<TextLine> lines;
    std::string_view rest = file.text;
    for (std::size_t number = 1; !rest.empty() && lines.size() < most; ++number)
    {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        if (const std::string_view text = TrimSpaces(line); !text.empty())
        {
            lines.push_back({number, text});
        }
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    return lines;
}

} // namespace ns3::fever
