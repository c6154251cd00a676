#include "reporting-child.h"

#include "interrupt.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

namespace ns3::fever
{
namespace
{

void
CloseInheritedFiles(int spared)
{
    constexpr int MOST_OPEN = 64;
    for (int descriptor = STDERR_FILENO + 1; descriptor < MOST_OPEN; ++descriptor)
    {
        if (descriptor != spared)
        {
            close(descriptor);
        }
    }
}

/// Writes the report's size, and then its bytes.
void
SendReport(int pipe, std::string_view report)
{
    const std::size_t size = report.size();
    std::string bytes(reinterpret_cast<const char*>(&size), sizeof size);
    for (std::string_view left = bytes.append(report); !left.empty();)
    {
        const ssize_t count = write(pipe, left.data(), left.size());
        if (count < 0 && errno != EINTR)
        {
            _exit(EXIT_FAILURE);
        }
        left.remove_prefix(std::max<ssize_t>(count, 0));
    }
}

bool
ReadWhole(int pipe, char* bytes, std::size_t size)
{
    for (std::size_t done = 0; done < size;)
    {
        ThrowIfInterrupted();
        const ssize_t count = read(pipe, bytes + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR))
        {
            return false;
        }
        done += std::max<ssize_t>(count, 0);
    }
    return true;
}

} // namespace

ReportingChild::Pipe::Pipe(const StartFailure& failure)
{
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        failure.Throw();
    }
    readEnd = ends[0];
    writeEnd = ends[1];
    if (writeEnd <= STDERR_FILENO) // A child may redirect its standard streams.
    {
        writeEnd = fcntl(ends[1], F_DUPFD, STDERR_FILENO + 1);
        close(ends[1]);
    }
}

ReportingChild::Pipe::~Pipe()
{
    close(readEnd);
    if (writeEnd >= 0)
    {
        close(writeEnd);
    }
}

ReportingChild::ReportingChild(const StartFailure& failure,
                               const std::function<void(const Send&)>& work,
                               bool closeFiles)
    : m_pipe(failure),
      m_child(failure, [&work, closeFiles, pipe = m_pipe.writeEnd] {
          if (closeFiles)
          {
              CloseInheritedFiles(pipe);
          }
          work([pipe](std::string_view report) { SendReport(pipe, report); });
      })
{
    // Closed at once: if a later child inherited it, the pipe would stay open after this child
    // ended.
    close(std::exchange(m_pipe.writeEnd, -1));
}

std::optional<std::string>
ReportingChild::Receive() const
{
    std::size_t size = 0;
    if (!ReadWhole(m_pipe.readEnd, reinterpret_cast<char*>(&size), sizeof size))
    {
        return std::nullopt;
    }
    std::string report(size, '\0');
    return ReadWhole(m_pipe.readEnd, report.data(), size) ? std::optional(report) : std::nullopt;
}

int
ReportingChild::Descriptor() const
{
    return m_pipe.readEnd;
}

ProcessEnd
ReportingChild::Wait()
{
    return m_child.Wait();
}

} // namespace ns3::fever
