#include "emulation-record.h"

#include <fmt/format.h>

#include <cstring>

namespace ns3::fever
{

bool
ProgramRun::Failed() const
{
    return endedBy == Ending::ITSELF && !end.Succeeded();
}

std::string
ProgramRun::InWords() const
{
    if (endedBy != Ending::ITSELF)
    {
        return endedBy == Ending::RESTART ? "was killed by a restart" : "ran to the end";
    }
    return end.signal == 0
               ? fmt::format("exited with status {}", end.exitStatus)
               : fmt::format("was ended by signal {} ({})", end.signal, strsignal(end.signal));
}

std::string
LogNameOf(const std::string& process, NodeId node)
{
    return fmt::format("{}-{}.log", process, node);
}

} // namespace ns3::fever
