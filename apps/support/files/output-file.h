#pragma once

#include "support/process/memory-guard.h"

#include <filesystem>
#include <string>
#include <string_view>

namespace ns3::fever
{

/**
 * A file that appears whole or not at all. It is written as NAME.partial, which Publish() renames
 * and the destructor otherwise removes. A failure throws std::runtime_error, naming the file.
 */
class OutputFile
{
  public:
    explicit OutputFile(std::filesystem::path path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void Write(std::string_view text);
    /// Ends the writing, so that a full disk is found before anything is published.
    void Close();
    void Publish();

  private:
    void Flush();
    [[noreturn]] void Fail() const;

    std::filesystem::path m_path;
    std::filesystem::path m_partial;
    UnfinishedPath m_unfinished;
    int m_descriptor;
    std::string m_buffer;
    bool m_published = false;
};

/// Writes and publishes in one step.
void WriteWholeFile(const std::filesystem::path& path, std::string_view text);

} // namespace ns3::fever
