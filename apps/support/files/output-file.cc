#include "output-file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace ns3::fever
{

OutputFile::OutputFile(std::filesystem::path path)
    : m_path(std::move(path)),
      m_partial(m_path.string() + ".partial"),
      m_unfinished(m_partial),
      m_descriptor(open(m_partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666))
{
    if (m_descriptor < 0)
    {
        Fail();
    }
}

OutputFile::~OutputFile()
{
    if (m_descriptor >= 0)
    {
        close(m_descriptor);
    }
    if (!m_published)
    {
        unlink(m_partial.c_str());
    }
}

void
OutputFile::Write(std::string_view text)
{
    constexpr std::size_t BUFFER_BYTES = 1 << 16;
    m_buffer += text;
    if (m_buffer.size() >= BUFFER_BYTES)
    {
        Flush();
    }
}

void
OutputFile::Flush()
{
    for (std::string_view left = m_buffer; !left.empty();)
    {
        const ssize_t written = write(m_descriptor, left.data(), left.size());
        if (written < 0 && errno != EINTR)
        {
            Fail();
        }
        left.remove_prefix(written < 0 ? 0 : written);
    }
    m_buffer.clear();
}

void
OutputFile::Close()
{
    if (m_descriptor < 0)
    {
        return;
    }
    Flush();
    if (close(std::exchange(m_descriptor, -1)) != 0)
    {
        Fail();
    }
}

void
OutputFile::Publish()
{
    Close();
    if (rename(m_partial.c_str(), m_path.c_str()) != 0)
    {
        Fail();
    }
    m_published = true;
}

void
OutputFile::Fail() const
{
    const int error = errno;
    const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
    throw std::runtime_error("cannot write " + m_path.string() + ": " + std::strerror(error) +
                             (full ? "; free some space, choose another --out, or keep less of the "
                                     "trace with --set trace=none"
                                   : "; choose another --out"));
}

void
WriteWholeFile(const std::filesystem::path& path, std::string_view text)
{
    OutputFile file(path);
    file.Write(text);
    file.Publish();
}

} // namespace ns3::fever
