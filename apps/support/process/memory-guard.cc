#include "memory-guard.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>
#include <new>
#include <sstream>

namespace ns3::fever
{
namespace
{

UnfinishedPath* g_latestUnfinished = nullptr;
pid_t g_guardedProcess = 0;

[[noreturn]] void
ExitOutOfMemory()
{
    UnfinishedPath::RemoveAll();
    if (getpid() != g_guardedProcess)
    {
        _exit(CHILD_OUT_OF_MEMORY);
    }
    std::fflush(stdout);
    std::fputs(OUT_OF_MEMORY, stderr);
    _exit(EXIT_FAILURE);
}

/// The number that follows `name` at the start of a line; or, with no name, the file's first.
std::optional<uint64_t>
NumberInFile(const std::filesystem::path& path, const std::string& name = "")
{
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);)
    {
        uint64_t number = 0;
        if (line.starts_with(name) && std::istringstream(line.substr(name.size())) >> number)
        {
            return number;
        }
    }
    return std::nullopt;
}

/// The files of one version of control groups.
struct GroupFiles
{
    const char* controller; ///< As /proc/self/cgroup names it.
    const char* mount;
    const char* limit;
    const char* usage;
    /// In memory.stat: cached files, which count as usage but give way when memory is needed.
    std::array<const char*, 2> cached;
};

constexpr std::array<GroupFiles, 2> GROUP_VERSIONS{
    {{"::", "sys/fs/cgroup", "memory.max", "memory.current", {"inactive_file ", "active_file "}},
     {":memory:",
      "sys/fs/cgroup/memory",
      "memory.limit_in_bytes",
      "memory.usage_in_bytes",
      {"total_inactive_file ", "total_active_file "}}}};

std::optional<uint64_t>
LeftInGroup(const std::filesystem::path& folder, const GroupFiles& files)
{
    const std::optional<uint64_t> limit = NumberInFile(folder / files.limit);
    if (!limit)
    {
        return std::nullopt;
    }
    uint64_t used = NumberInFile(folder / files.usage).value_or(0);
    for (const char* name : files.cached)
    {
        used -= std::min(used, NumberInFile(folder / "memory.stat", name).value_or(0));
    }
    return *limit - std::min(*limit, used);
}

} // namespace

void
ExitCleanlyIfMemoryRunsOut()
{
    g_guardedProcess = getpid();
    std::set_new_handler(ExitOutOfMemory);
}

void
WatchMemory()
{
    constexpr uint64_t STEP = 16 << 20;
    static uint64_t calls = 0;
    static uint64_t checkedAt = 4 * STEP;
    if (++calls % 256 != 0)
    {
        return;
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto used = static_cast<uint64_t>(usage.ru_maxrss) * 1024;
    if (used < checkedAt + STEP)
    {
        return;
    }
    checkedAt = used;
    // A table that grows can take this much at once.
    if (const std::optional<uint64_t> left = MemoryLeft(); left && *left < 2 * STEP + used / 8)
    {
        if (std::get_new_handler() == ExitOutOfMemory)
        {
            ExitOutOfMemory();
        }
        throw std::bad_alloc();
    }
}

std::optional<uint64_t>
MemoryLeft(const std::filesystem::path& root)
{
    const std::optional<uint64_t> available = NumberInFile(root / "proc/meminfo", "MemAvailable:");
    if (!available)
    {
        return std::nullopt;
    }
    const uint64_t swap = 1024 * NumberInFile(root / "proc/meminfo", "SwapFree:").value_or(0);
    uint64_t left = 1024 * *available;
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string line; std::getline(groups, line);)
    {
        for (const GroupFiles& files : GROUP_VERSIONS)
        {
            const std::size_t at = line.find(files.controller);
            if (at == std::string::npos)
            {
                continue;
            }
            // Each group above the process's own can have a limit too.
            std::filesystem::path folder = root / files.mount;
            for (const auto& part : std::filesystem::path(line.substr(line.find(':', at + 1) + 1)))
            {
                folder /= part.relative_path();
                left = std::min(left, LeftInGroup(folder, files).value_or(left));
            }
        }
    }
    return left + swap;
}

UnfinishedPath::UnfinishedPath(std::filesystem::path path)
    : m_path(std::move(path)),
      m_process(getpid()),
      m_earlier(g_latestUnfinished)
{
    if (m_earlier != nullptr)
    {
        m_earlier->m_later = this;
    }
    g_latestUnfinished = this;
}

UnfinishedPath::~UnfinishedPath()
{
    if (m_earlier != nullptr)
    {
        m_earlier->m_later = m_later;
    }
    (m_later != nullptr ? m_later->m_earlier : g_latestUnfinished) = m_earlier;
}

void
UnfinishedPath::RemoveAll()
{
    for (const UnfinishedPath* entry = g_latestUnfinished; entry != nullptr;
         entry = entry->m_earlier)
    {
        if (entry->m_process == getpid())
        {
            std::remove(entry->m_path.c_str());
        }
    }
}

} // namespace ns3::fever
