#include "fever-invariant.h"

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace ns3::fever
{

const bool CHECKS_COSTLY_INVARIANTS = std::getenv("FEVER_CHECK_INVARIANTS") != nullptr;

void
BreakInvariant(const char* condition, const char* file, int line)
{
    const std::string path = file;
    throw std::logic_error("a fault in the protocol's code: " + std::string(condition) +
                           " does not hold at " + path.substr(path.rfind('/') + 1) + ":" +
                           std::to_string(line));
}

} // namespace ns3::fever
