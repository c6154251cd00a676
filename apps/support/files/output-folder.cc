#include "output-folder.h"

#include "support/input-error.h"
#include "support/text/quoting.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>

namespace ns3::fever
{
namespace
{

/// Whether it had to be made.
bool
MakeFolder(const std::filesystem::path& path)
{
    std::error_code error;
    const bool made = std::filesystem::create_directories(path, error);
    if (error)
    {
        throw InputError(fmt::format("cannot make the folder {}: {}; name another with --out",
                                     Quoted(path.string()),
                                     error.message()));
    }
    return made;
}

std::filesystem::path
MakeNewFolder(const std::string& label)
{
    const std::time_t now = std::time(nullptr);
    std::array<char, 32> stamp{};
    std::strftime(stamp.data(), stamp.size(), "-%Y%m%d-%H%M%S", std::localtime(&now));
    const std::string first = "results/runs/" + label + stamp.data();
    std::string path = first;
    for (int attempt = 2; !MakeFolder(path); ++attempt)
    {
        path = fmt::format("{}-{}", first, attempt);
    }
    return path;
}

} // namespace

OutputFolder::OutputFolder(const std::optional<std::filesystem::path>& chosen,
                           const std::string& label)
    : m_path(chosen ? *chosen : MakeNewFolder(label)),
      m_made(!chosen || MakeFolder(m_path)),
      m_lock(open(m_path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC))
{
    if (m_lock < 0)
    {
        throw InputError(fmt::format("cannot open the folder {}: {}; name another with --out",
                                     Quoted(m_path.string()),
                                     std::strerror(errno)));
    }
    // Some network file systems have no locks; that is no reason to refuse them.
    if (flock(m_lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    {
        close(m_lock);
        throw InputError("another fever is writing to " + Quoted(m_path.string()) +
                         "; wait for it, or name another folder with --out");
    }
    if (m_made)
    {
        m_unfinished.emplace(m_path);
    }
}

OutputFolder::~OutputFolder()
{
    if (m_made)
    {
        rmdir(m_path.c_str());
    }
    close(m_lock);
}

const std::filesystem::path&
OutputFolder::Path() const
{
    return m_path;
}

} // namespace ns3::fever
