#pragma once

#include "database.h"
#include "journal-entry.h"

#include "ns3/fever-disk.h"

namespace ns3::fever
{

/**
 * A real replica's disk, in SQLite: its state, its blocks, and the journal of what it did.
 *
 * Nothing is durable until Commit(), which keeps all or nothing. So wherever the process is killed,
 * the journal tells of exactly the votes and commits that the next process remembers.
 */
class ReplicaStore : public Disk
{
  public:
    explicit ReplicaStore(const std::filesystem::path& path);

    void Write(const DurableState& state) override;
    const DurableState* Read() const override;
    void Keep(const BlockPtr& block) override;
    std::vector<BlockPtr> KeptBlocks() const override;

    void StoreCommitted(const BlockPtr& block);
    /// Null unless it was stored.
    BlockPtr LoadCommitted(const BlockId& id) const;
    /// Loses the state and the blocks, but not the journal or the count of messages.
    void Wipe();

    void Note(const JournalEntry& entry);
    /// The serial for a message that is about to be sent. They count on through restarts.
    uint64_t TakeSerial();

    void Commit();

    /// The journal's entries, one by one from the first; null after the last.
    std::optional<JournalEntry> NextEntry();
    /// Leaves one compact file that holds the state and the blocks.
    void DeleteJournal();

  private:
    /// Opens a transaction, unless one is open.
    void Begin();

    mutable Database m_database;
    bool m_inTransaction = false;
    std::optional<DurableState> m_state;
    bool m_stateChanged = false;
    uint64_t m_sent = 0;
    std::vector<JournalEntry> m_unwritten;

    int64_t m_rowsRead = 0;
    std::vector<uint8_t> m_row; ///< The last that was read.
    std::size_t m_readTo = 0;   ///< In that row.
};

} // namespace ns3::fever
