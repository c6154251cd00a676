#include "run-program.h"

#include "child-process.h"
#include "support/text/words.h"

#include <spawn.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <system_error>

namespace ns3::fever
{
namespace
{

/// Stands in for a pipe, so that neither side can block the other.
class ScratchFile
{
  public:
    explicit ScratchFile(const std::string& text = "")
        : m_file(std::tmpfile(), [](FILE* file) { std::fclose(file); })
    {
        if (!m_file || std::fwrite(text.data(), 1, text.size(), m_file.get()) != text.size() ||
            std::fseek(m_file.get(), 0, SEEK_SET) != 0)
        {
            throw std::system_error(errno, std::generic_category(), "cannot write to /tmp");
        }
    }

    int Descriptor() const
    {
        return fileno(m_file.get());
    }

    std::string Read() const
    {
        std::string text;
        std::array<char, 1 << 14> buffer{};
        for (ssize_t count = 1; count > 0;)
        {
            count = pread(Descriptor(), buffer.data(), buffer.size(), off_t(text.size()));
            text.append(buffer.data(), count > 0 ? count : 0);
        }
        return text;
    }

  private:
    std::unique_ptr<FILE, void (*)(FILE*)> m_file;
};

} // namespace

ProgramResult
RunProgram(const std::vector<std::string>& words, const std::string& input)
{
    const ScratchFile in(input);
    const ScratchFile out;
    const ScratchFile errors;
    std::vector<char*> argv;
    argv.reserve(words.size() + 1);
    for (const std::string& word : words)
    {
        argv.push_back(const_cast<char*>(word.c_str()));
    }
    argv.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, in.Descriptor(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out.Descriptor(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors.Descriptor(), STDERR_FILENO);
    KeepChildStatuses();
    pid_t child = 0;
    const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
    {
        return {false, false, "", std::strerror(error)};
    }
    const bool succeeded = WaitForChild(child).Succeeded();
    return {true, succeeded, out.Read(), std::string(TrimSpaces(errors.Read()))};
}

} // namespace ns3::fever
