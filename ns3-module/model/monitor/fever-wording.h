#pragma once

#include "ns3/fever-parameters.h"

#include <string>
#include <vector>

namespace ns3::fever
{

/// "12,345"
std::string Grouped(Int128 count);

/// "1 block", "12,345 blocks"
std::string Counted(Int128 count, const std::string& noun);

/// "a", "a and b", "a, b and c"
std::string Listed(const std::vector<std::string>& items);

/// "node 3", "nodes 0 to 4 and 7". The nodes are in order, and a long list is cut short.
std::string NodesInWords(const std::vector<NodeId>& nodes);

/// "node 3 is", "nodes 1 and 2 are"
std::string NodesAre(const std::vector<NodeId>& nodes);

std::string Capitalised(std::string text);

/// As Describe(), but with every digit if it would otherwise read the same as `other`.
std::string DescribeApartFrom(Duration value, Duration other);

} // namespace ns3::fever
