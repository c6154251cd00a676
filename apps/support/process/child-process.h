#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>

namespace ns3::fever
{

/// How a child process ended.
struct ProcessEnd
{
    int signal = 0;       ///< The signal that ended it, or 0 if it exited.
    int exitStatus = 0;   ///< Its status, if it exited.
    double peakBytes = 0; ///< Of resident memory.

    bool Succeeded() const
    {
        return signal == 0 && exitStatus == 0;
    }
};

/// What to say if no process can be started: "`problem`: the system's reason; `remedy`".
struct StartFailure
{
    std::string problem;
    std::string remedy;

    /// A std::runtime_error, with the reason that errno gives.
    [[noreturn]] void Throw() const;
};

/// A copy of this process that does one piece of work. The copy is killed when this object is
/// destroyed, or when this process ends.
class ChildProcess
{
  public:
    /// The child exits with 0 if `work` returns. If it throws, the child says why on standard error
    /// and exits with 1. Either way it runs none of its parent's destructors. It is born in new
    /// `namespaces`, which are the CLONE_NEW flags of clone(2).
    ChildProcess(const StartFailure& failure,
                 const std::function<void()>& work,
                 int namespaces = 0);
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// No signal cuts this short.
    ProcessEnd Wait();

  private:
    pid_t m_id;
    std::optional<ProcessEnd> m_end;
};

/// Starts a child as ChildProcess does, for a caller that waits for it. Negative, with errno set,
/// if that fails.
pid_t StartChild(const std::function<void()>& work, int namespaces = 0);
/// What a status from wait(2) says.
ProcessEnd ProcessEndOf(int status);

/// For a child that is started in another way: call KeepChildStatuses() before starting it, and
/// WaitForChild() after.
void KeepChildStatuses();
ProcessEnd WaitForChild(pid_t child);

} // namespace ns3::fever
