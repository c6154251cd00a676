#pragma once

#include "child-process.h"

#include <string_view>

namespace ns3::fever
{

/// A ChildProcess that sends reports to its parent through a pipe, and waits while the pipe is
/// full.
class ReportingChild
{
  public:
    using Send = std::function<void(std::string_view report)>;

    /// With `closeFiles`, the child keeps none of its parent's open files but the standard three.
    ReportingChild(const StartFailure& failure,
                   const std::function<void(const Send&)>& work,
                   bool closeFiles = false);

    /// Waits for the next report; null if the child ended before all of it. May throw Interrupted.
    std::optional<std::string> Receive() const;
    /// For poll(): readable once a report has begun to arrive, or the child has ended.
    int Descriptor() const;
    /// Call it only after the last report. Before that, the child may be waiting for room in the
    /// pipe.
    ProcessEnd Wait();

  private:
    struct Pipe
    {
        explicit Pipe(const StartFailure& failure);
        ~Pipe();
        Pipe(const Pipe&) = delete;
        Pipe& operator=(const Pipe&) = delete;

        int readEnd;
        int writeEnd;
    };

    Pipe m_pipe; ///< First, so that it is closed only when the child has gone.
    ChildProcess m_child;
};

} // namespace ns3::fever
