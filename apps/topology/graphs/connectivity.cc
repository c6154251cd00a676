#include "connectivity.h"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>

#include <algorithm>

namespace ns3::fever
{

std::vector<bool>
LargestConnectedPart(std::size_t routers, const std::vector<RouterPair>& links)
{
    const boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(links.begin(),
                                                                                    links.end(),
                                                                                    routers);
    std::vector<std::size_t> partOf(routers);
    std::vector<boost::default_color_type> colours(routers);
    std::vector<std::size_t> size(
        boost::connected_components(graph, partOf.data(), boost::color_map(colours.data())));
    for (const std::size_t part : partOf)
    {
        ++size[part];
    }
    const std::size_t largest =
        *std::ranges::max_element(partOf, {}, [&](std::size_t part) { return size[part]; });
    std::vector<bool> inside(routers);
    for (std::size_t i = 0; i < routers; ++i)
    {
        inside[i] = partOf[i] == largest;
    }
    return inside;
}

} // namespace ns3::fever
