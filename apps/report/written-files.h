#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace ns3::fever
{

constexpr const char* PAGE_FILE = "report.html";
constexpr const char* PERFETTO_FILE = "perfetto.json";

/**
 * The files of a folder that reports wrote, each with a hash of its content. Any other file, and
 * one that has changed since, is the user's. Names are relative to the folder.
 */
class WrittenFiles
{
  public:
    explicit WrittenFiles(std::filesystem::path folder);

    /// Throws InputError if any of these is there and is the user's.
    void RefuseToReplace(const std::vector<std::string>& names) const;
    /// Records a file that has just been written.
    void Add(const std::string& name);
    /// Removes all but the user's, and those whose name `isSpared`.
    void Remove(const std::function<bool(const std::string&)>& isSpared);

  private:
    bool IsOurs(const std::string& name) const;
    void Store() const;

    std::filesystem::path m_folder;
    std::map<std::string, std::string> m_hashes;
};

} // namespace ns3::fever
