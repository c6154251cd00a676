#include "versions.h"

#include "support/files/stored-text.h"
#include "support/text/hash.h"

#include <sodium.h>

#include <stdexcept>

namespace ns3::fever
{

std::vector<std::pair<std::string, std::string>>
Versions()
{
    return {{"fever", FEVER_VERSION},
            {"ns3", FEVER_NS3_VERSION},
            {"libsodium", sodium_version_string()},
            {"compiler", __VERSION__}};
}

std::string
ProgramHash()
{
    std::string program = StoredText("/proc/self/exe");
    if (program.empty())
    {
        throw std::runtime_error("cannot read /proc/self/exe, to tell stale runs from fresh ones");
    }
    for (const auto& [name, version] : Versions())
    {
        program += version;
    }
    return HashOf(program);
}

} // namespace ns3::fever
