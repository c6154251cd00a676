#include "fever-restart.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace ns3::fever
{

void
RequireValidRestarts(std::vector<Restart> restarts, uint32_t n)
{
    std::sort(restarts.begin(), restarts.end(), [](const Restart& a, const Restart& b) {
        return std::tie(a.node, a.at) < std::tie(b.node, b.at);
    });
    const Restart* previous = nullptr;
    for (const Restart& restart : restarts)
    {
        const std::string node = "node " + std::to_string(restart.node);
        if (restart.node >= n || restart.at < GlobalTime{} || restart.down < Duration{})
        {
            throw std::invalid_argument("the restart of " + node +
                                        " must name a node that exists, and have no negative time");
        }
        if (previous != nullptr && previous->node == restart.node && restart.at <= previous->Back())
        {
            throw std::invalid_argument(node + " goes down at " + Describe(restart.at) +
                                        ", but an earlier restart keeps it down until " +
                                        Describe(previous->Back()) + "; move one of the two");
        }
        previous = &restart;
    }
}

} // namespace ns3::fever
