#include "emulation-record.h"

#include <fmt/format.h>

#include <csignal>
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
    if (endedBy == Ending::RESTART)
    {
        return "was killed by a restart";
    }
    std::string how =
        end.signal == 0
            ? fmt::format("exited with status {}", end.exitStatus)
            : fmt::format("was ended by signal {} ({})", end.signal, strsignal(end.signal));
    if (endedBy == Ending::ITSELF)
    {
        return how;
    }
    return end.Succeeded() || end.signal == SIGTERM ? "ran to the end"
                                                    : "ran to the end, and then " + how;
}

std::string
LogNameOf(const std::string& process, NodeId node)
{
    return fmt::format("{}-{}.log", process, node);
}

} // namespace ns3::fever
