#include "program-launch.h"

#include "executable.h"
#include "stored/emulation-record.h"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>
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

/**
 * libfaketime's monotonic clock reads the same as its time of day. The library does not catch every
 * wait for a reading of that clock, and Linux would end such a wait decades late. So the process
 * gets a time namespace in which Linux's own monotonic clock reads that too, if the kernel has
 * them.
 */
void
AlignMonotonicClock(Duration ahead)
{
    using std::chrono::steady_clock, std::chrono::system_clock;
    const std::chrono::nanoseconds apart =
        system_clock::now().time_since_epoch() - steady_clock::now().time_since_epoch();
    const Duration offset = Duration::Nanos(apart.count()) + ahead;
    const Int128 seconds = offset / Duration::Secs(1);
    if (unshare(CLONE_NEWTIME) == 0)
    {
        std::ofstream("/proc/self/timens_offsets")
            << "monotonic " + ToString(seconds) + " " +
                   ToString((offset - Duration::Secs(seconds)).ns) + "\n";
        setns(open("/proc/self/ns/time_for_children", O_RDONLY | O_CLOEXEC), CLONE_NEWTIME);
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
    AlignMonotonicClock(clock.ahead);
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
    GiveClock(process.hostClock ? ProgramClock{} : clock);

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
