#include "program-launch.h"

#include "executable.h"
#include "stored/emulation-record.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iostream>

namespace ns3::fever
{
namespace
{

[[noreturn]] void
FailToLaunch(const std::string& what)
{
    constexpr int CANNOT_RUN = 127; // As in a shell.
    std::cerr << "fever: cannot " << what << ": " << std::strerror(errno) << "\n";
    _exit(CANNOT_RUN);
}

void
ConnectStandardStreams(const std::filesystem::path& log)
{
    const int input = open("/dev/null", O_RDONLY | O_CLOEXEC);
    const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (dup2(input, STDIN_FILENO) < 0 || dup2(output, STDOUT_FILENO) < 0 ||
        dup2(output, STDERR_FILENO) < 0)
    {
        FailToLaunch("write " + log.string());
    }
}

void
GiveClock(const ProgramClock& clock)
{
    const std::optional<std::filesystem::path> library = FindFaketime();
    if (clock.IsTrue() || !library)
    {
        return;
    }
    const char* const others = std::getenv("LD_PRELOAD");
    const std::string preload = others != nullptr ? std::string(others) + ":" : "";
    setenv("LD_PRELOAD", (preload + library->string()).c_str(), 1);
    setenv("FAKETIME", clock.ForFaketime().c_str(), 1);
    unsetenv("FAKETIME_SHARED");
}

} // namespace

void
BecomeProgram(const EmulationPlan& plan,
              const ProcessSettings& process,
              NodeId node,
              const ProgramClock& clock)
{
    ConnectStandardStreams(plan.logs / LogNameOf(process.name, node));
    for (int signal = 1; signal < NSIG; ++signal)
    {
        std::signal(signal, SIG_DFL); // A program would inherit any that is ignored.
    }
    if (chdir(process.directory.c_str()) != 0)
    {
        FailToLaunch("enter " + process.directory);
    }
    setenv("PWD", std::filesystem::current_path().c_str(), 1);
    GiveClock(clock);

    std::vector<std::string> words =
        process.CommandOf(node, plan.scenario.protocol.nodes, plan.FolderOf(node));
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words)
    {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    execv(FindExecutable(words[0], process.directory).value_or(words[0]).c_str(), arguments.data());
    FailToLaunch("run " + words[0]);
}

} // namespace ns3::fever
