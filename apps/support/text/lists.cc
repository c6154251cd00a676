#include "lists.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

std::string
Abridged(const std::vector<std::string>& items, std::size_t shown)
{
    std::string result;
    for (std::size_t i = 0; i < std::min(shown, items.size()); ++i)
    {
        result += (i == 0 ? "" : ", ") + items[i];
    }
    if (items.size() > shown)
    {
        result += fmt::format(" and {} more", items.size() - shown);
    }
    return result;
}

std::string
CountOf(std::size_t count, std::string_view noun)
{
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace ns3::fever
