#include "fever-wording.h"

#include <cctype>

namespace ns3::fever
{

std::string
Grouped(Int128 count)
{
    std::string digits = ToString(count);
    for (std::size_t end = digits.size(); end > 3; end -= 3)
    {
        digits.insert(end - 3, ",");
    }
    return digits;
}

std::string
Counted(Int128 count, const std::string& noun)
{
    return Grouped(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string
Listed(const std::vector<std::string>& items)
{
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i)
    {
        text += i == 0 ? "" : (i + 1 == items.size() ? " and " : ", ");
        text += items[i];
    }
    return text;
}

std::string
NodesInWords(const std::vector<NodeId>& nodes)
{
    constexpr std::size_t MOST_ITEMS = 5;
    std::vector<std::string> items;
    std::size_t next = 0;
    while (next < nodes.size() && (items.size() < MOST_ITEMS || next + 1 == nodes.size()))
    {
        std::size_t last = next;
        while (last + 1 < nodes.size() && nodes[last + 1] == nodes[last] + 1)
        {
            ++last;
        }
        const bool isRange = last - next >= 2;
        items.push_back(std::to_string(nodes[next]) +
                        (isRange ? " to " + std::to_string(nodes[last]) : ""));
        next = isRange ? last + 1 : next + 1;
    }
    if (next < nodes.size())
    {
        items.push_back(Grouped(nodes.size() - next) + " more");
    }
    return (nodes.size() == 1 ? "node " : "nodes ") + Listed(items);
}

std::string
NodesAre(const std::vector<NodeId>& nodes)
{
    return NodesInWords(nodes) + (nodes.size() == 1 ? " is" : " are");
}

std::string
Capitalised(std::string text)
{
    if (!text.empty())
    {
        text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    }
    return text;
}

std::string
DescribeApartFrom(Duration value, Duration other)
{
    const std::string text = Describe(value);
    return value == other || text != Describe(other) ? text : ExactSeconds(value) + " s";
}

} // namespace ns3::fever
