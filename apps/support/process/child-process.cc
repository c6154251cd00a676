#include "child-process.h"

#include "memory-guard.h"

#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <iostream>

namespace ns3::fever
{
namespace
{

[[noreturn]] void
RunAsChild(pid_t parent, const std::function<void()>& work) noexcept
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) // It died before that took effect.
    {
        _exit(EXIT_FAILURE);
    }
    try
    {
        work();
        _exit(EXIT_SUCCESS);
    }
    catch (const std::bad_alloc&)
    {
        _exit(CHILD_OUT_OF_MEMORY);
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << "\n";
    }
    _exit(EXIT_FAILURE);
}

} // namespace

void
StartFailure::Throw() const
{
    const std::string reason = std::strerror(errno);
    throw std::runtime_error(problem + ": " + reason + (remedy.empty() ? "" : "; " + remedy));
}

pid_t
StartChild(const std::function<void()>& work, int namespaces)
{
    KeepChildStatuses();
    // From a new namespace of processes, the parent's number reads as 0.
    const pid_t parent = (namespaces & CLONE_NEWPID) != 0 ? 0 : getpid();
    const auto child = static_cast<pid_t>(
        namespaces == 0 ? fork() : syscall(SYS_clone, namespaces | SIGCHLD, 0, 0, 0, 0));
    if (child == 0)
    {
        RunAsChild(parent, work);
    }
    return child;
}

ChildProcess::ChildProcess(const StartFailure& failure,
                           const std::function<void()>& work,
                           int namespaces)
    : m_id(StartChild(work, namespaces))
{
    if (m_id < 0)
    {
        failure.Throw();
    }
}

ChildProcess::~ChildProcess()
{
    if (!m_end)
    {
        kill(m_id, SIGKILL);
        Wait();
    }
}

ProcessEnd
ChildProcess::Wait()
{
    return m_end ? *m_end : m_end.emplace(WaitForChild(m_id));
}

void
KeepChildStatuses()
{
    // Whatever started this program may have left SIGCHLD ignored, and children then leave none.
    struct sigaction action = {};
    sigaction(SIGCHLD, nullptr, &action);
    if (action.sa_handler == SIG_IGN)
    {
        std::signal(SIGCHLD, SIG_DFL);
    }
}

ProcessEnd
WaitForChild(pid_t child)
{
    int status = 0;
    rusage usage{};
    while (wait4(child, &status, 0, &usage) < 0)
    {
        if (errno != EINTR) // Something else took its status, so it is not known to have succeeded.
        {
            return {0, EXIT_FAILURE};
        }
    }
    ProcessEnd end = ProcessEndOf(status);
    end.peakBytes = static_cast<double>(usage.ru_maxrss) * 1024;
    return end;
}

ProcessEnd
ProcessEndOf(int status)
{
    return {WIFSIGNALED(status) ? WTERMSIG(status) : 0,
            WIFEXITED(status) ? WEXITSTATUS(status) : 0};
}

} // namespace ns3::fever
