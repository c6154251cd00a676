#pragma once

#include "stored-run.h"
#include "support/process/memory-guard.h"

#include <deque>

namespace ns3::fever
{

/**
 * The fullest trace to be had. If the stored one has no messages and the run was cheap, or if
 * `options.replay`, the run is repeated into a scratch folder; that is used only if its summary is
 * the same. A stored trace that falls short of the summary is never used: without a repeat to take
 * its place, this throws InputError.
 */
class RunTrace
{
  public:
    RunTrace(const StoredRun& run, const ReportOptions& options);
    ~RunTrace();
    RunTrace(const RunTrace&) = delete;
    RunTrace& operator=(const RunTrace&) = delete;

    bool Exists() const;
    bool HasMessages() const;
    /// Whether it also has what tells why a message was lost, or did not count.
    bool HasReasons() const;
    const std::filesystem::path& Path() const;
    /// If there are no messages, or no reasons: why not, and how to get them.
    const std::string& Note() const;

  private:
    /// Sets the path and clears the note if it succeeds, and otherwise adds to the note.
    void Repeat(const StoredRun& run, const ReportOptions& options);
    void RemoveScratch();

    std::filesystem::path m_path;
    std::filesystem::path m_scratch;
    std::deque<UnfinishedPath> m_unfinished; ///< The scratch folder, and its files.
    std::string m_note;
    bool m_hasMessages = false;
};

} // namespace ns3::fever
