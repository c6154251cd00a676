#pragma once

#include "support/process/memory-guard.h"

#include <filesystem>
#include <optional>
#include <string>

namespace ns3::fever
{

/// The folder that a command writes to. While this lives, no other command can take it.
class OutputFolder
{
  public:
    /**
     * `chosen`, made if it is missing; or else a new folder under results/runs/, named after
     * `label` and the time. Throws InputError if it cannot be made, or is in use.
     */
    OutputFolder(const std::optional<std::filesystem::path>& chosen, const std::string& label);
    /// Removes the folder if this made it and nothing was left in it.
    ~OutputFolder();
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;

    const std::filesystem::path& Path() const;

  private:
    std::filesystem::path m_path;
    bool m_made = false;
    int m_lock = -1;
    std::optional<UnfinishedPath> m_unfinished;
};

} // namespace ns3::fever
