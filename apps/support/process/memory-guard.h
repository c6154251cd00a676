#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace ns3::fever
{

constexpr const char* OUT_OF_MEMORY =
    "fever: out of memory, and unfinished results were not kept. Use fewer nodes or a larger "
    "machine. "
    "Windows that hold messages, and the tcp and udp transports, take much memory too.\n";

/// The status with which a child process exits when it runs out, so that its parent can tell.
constexpr int CHILD_OUT_OF_MEMORY = 12;

/**
 * From now on, this process and its children end cleanly when memory runs out: each removes
 * its unfinished files and exits, this one with a message and status 1. They do not unwind, which
 * itself takes memory.
 */
void ExitCleanlyIfMemoryRunsOut();

/**
 * Acts as if memory had run out, if this process has grown and the machine or the control group has
 * almost none left. Linux would soon kill it without a word. Cheap enough to call often.
 */
void WatchMemory();

/// The bytes that the process can still get, by the files of /proc and /sys under `root`.
std::optional<uint64_t> MemoryLeft(const std::filesystem::path& root = "/");

/// While this lives, its file or empty folder is removed if the process runs out of memory.
class UnfinishedPath
{
  public:
    explicit UnfinishedPath(std::filesystem::path path);
    ~UnfinishedPath();
    UnfinishedPath(const UnfinishedPath&) = delete;
    UnfinishedPath& operator=(const UnfinishedPath&) = delete;

    /// Removes all of this process's, the latest first. It takes no memory.
    static void RemoveAll();

  private:
    std::filesystem::path m_path;
    int m_process; ///< A forked child must leave its parent's files alone.
    UnfinishedPath* m_earlier;
    UnfinishedPath* m_later = nullptr;
};

} // namespace ns3::fever
