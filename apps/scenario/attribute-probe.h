#pragma once

#include <string>
#include <vector>

namespace ns3::fever
{

enum class AttributeVerdict
{
    PASSED,
    UNREADABLE, ///< ns-3 does not take one of the values.
    FATAL,      ///< It takes them, and then aborts, hangs or delivers nothing.
};

/**
 * Sets these defaults of ns-3 attributes, and sends some packets over a small network. ns-3 aborts
 * on what it dislikes, so this happens in a child process.
 */
AttributeVerdict TryAttributes(const std::vector<std::pair<std::string, std::string>>& attributes);

} // namespace ns3::fever
