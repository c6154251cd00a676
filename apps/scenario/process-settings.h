#pragma once

#include "ns3/fever-parameters.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

/// A program of the user's, which an emulation starts on some nodes.
struct ProcessSettings
{
    std::string name;
    std::vector<NodeId> nodes;
    std::vector<std::string> command; ///< As written, with names in braces.
    GlobalTime start;
    bool hostClock = false; ///< Whether it is spared its node's clock.
    std::string directory;  ///< Its working directory, as an absolute path.
    std::string where;      ///< How a message about its command begins.

    /**
     * The command of one of n nodes, whose own folder is `folder`. Throws InputError if a name in
     * braces means nothing.
     */
    std::vector<std::string> CommandOf(NodeId node,
                                       uint32_t n,
                                       const std::filesystem::path& folder) const;
};

/// A node's IPv4 address, as a number and with dots.
uint32_t AddressOf(NodeId node);
std::string DottedAddressOf(NodeId node);

} // namespace ns3::fever
