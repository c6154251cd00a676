#include "suggest.h"

#include "quoting.h"
#include "words.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Insertions, deletions, replacements and swaps of neighbours, each counting one.
std::size_t
EditDistance(std::string_view a, std::string_view b)
{
    std::vector<std::vector<std::size_t>> cost(a.size() + 1,
                                               std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i)
    {
        for (std::size_t j = 0; j <= b.size(); ++j)
        {
            if (i == 0 || j == 0)
            {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = std::min({cost[i - 1][j] + 1,
                                   cost[i][j - 1] + 1,
                                   cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
            {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a.size()][b.size()];
}

} // namespace

std::string
Suggest(std::string_view unknown, const std::vector<std::string>& known)
{
    // The cut bounds the quadratic work on absurdly long names.
    const auto comparable = [](std::string_view name) { return FoldName(name.substr(0, 100)); };
    const std::string wanted = comparable(unknown);
    std::size_t least = std::max<std::size_t>(1, (wanted.size() + 1) / 3) + 1;
    const std::string* nearest = nullptr;
    for (const std::string& name : known)
    {
        if (const std::size_t distance = EditDistance(wanted, comparable(name)); distance < least)
        {
            least = distance;
            nearest = &name;
        }
    }
    if (nearest != nullptr)
    {
        return "did you mean " + Quoted(*nearest) + "?";
    }
    return known.empty() ? "there is none to choose from" : "choose from " + QuotedList(known, 24);
}

} // namespace ns3::fever
