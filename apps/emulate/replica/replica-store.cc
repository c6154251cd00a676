#include "replica-store.h"

#include "state-bytes.h"

#include <cstring>

namespace ns3::fever
{

ReplicaStore::ReplicaStore(const std::filesystem::path& path)
    : m_database(path)
{
    // A commit outlasts the process, which is all that an emulation kills. Waiting for the disk too
    // would have every node wait for every other, since they share the host's.
    m_database.RunScript(R"(
        PRAGMA locking_mode = EXCLUSIVE;
        PRAGMA synchronous = OFF;
        PRAGMA journal_mode = WAL;
        PRAGMA wal_autocheckpoint = 200;
        CREATE TABLE IF NOT EXISTS state (id INTEGER PRIMARY KEY, bytes BLOB);
        CREATE TABLE IF NOT EXISTS kept (view INTEGER, hash BLOB, bytes BLOB,
                                         PRIMARY KEY (view, hash)) WITHOUT ROWID;
        CREATE TABLE IF NOT EXISTS chain (height INTEGER PRIMARY KEY, hash BLOB, bytes BLOB);
        CREATE TABLE IF NOT EXISTS journal (id INTEGER PRIMARY KEY, sent INTEGER, entries BLOB);)");
    for (const std::vector<uint8_t>& bytes : m_database.Blobs("SELECT bytes FROM state"))
    {
        m_state = StateInBytes(bytes);
    }
    m_sent = m_database.Number("SELECT sent FROM journal ORDER BY id DESC LIMIT 1");
}

void
ReplicaStore::Begin()
{
    if (!std::exchange(m_inTransaction, true))
    {
        m_database.Run("BEGIN");
    }
}

void
ReplicaStore::Write(const DurableState& state)
{
    Begin();
    if (!m_state || m_state->core.committed.view != state.core.committed.view)
    {
        m_database.Run("DELETE FROM kept WHERE view <= ?", {state.core.committed.view});
    }
    m_state = state;
    m_stateChanged = true;
}

const DurableState*
ReplicaStore::Read() const
{
    return m_state ? &*m_state : nullptr;
}

void
ReplicaStore::Keep(const BlockPtr& block)
{
    Begin();
    m_database.Run("INSERT OR IGNORE INTO kept VALUES (?, ?, ?)",
                   {block->view, block->info.hash, BytesOfBlock(block)});
}

std::vector<BlockPtr>
ReplicaStore::KeptBlocks() const
{
    std::vector<BlockPtr> blocks;
    for (const auto& bytes : m_database.Blobs("SELECT bytes FROM kept ORDER BY view, hash"))
    {
        blocks.push_back(BlockInBytes(bytes));
    }
    return blocks;
}

void
ReplicaStore::StoreCommitted(const BlockPtr& block)
{
    Begin();
    m_database.Run(
        "INSERT OR IGNORE INTO chain VALUES (?, ?, ?)",
        {static_cast<int64_t>(block->info.height), block->info.hash, BytesOfBlock(block)});
}

BlockPtr
ReplicaStore::LoadCommitted(const BlockId& id) const
{
    const auto rows = m_database.Blobs("SELECT bytes FROM chain WHERE height = ? AND hash = ?",
                                       {static_cast<int64_t>(id.height), id.hash});
    return rows.empty() ? nullptr : BlockInBytes(rows[0]);
}

void
ReplicaStore::Wipe()
{
    Begin();
    m_database.RunScript("DELETE FROM state; DELETE FROM kept; DELETE FROM chain");
    m_state.reset();
    m_stateChanged = false;
}

void
ReplicaStore::Note(const JournalEntry& entry)
{
    Begin();
    m_unwritten.push_back(entry);
}

uint64_t
ReplicaStore::TakeSerial()
{
    return m_sent++;
}

void
ReplicaStore::Commit()
{
    if (!std::exchange(m_inTransaction, false))
    {
        return;
    }
    if (std::exchange(m_stateChanged, false) && m_state)
    {
        m_database.Run("INSERT OR REPLACE INTO state VALUES (0, ?)", {BytesOfState(*m_state)});
    }
    if (!m_unwritten.empty())
    {
        const Database::Bytes entries(reinterpret_cast<const uint8_t*>(m_unwritten.data()),
                                      m_unwritten.size() * sizeof(JournalEntry));
        m_database.Run("INSERT INTO journal (sent, entries) VALUES (?, ?)",
                       {static_cast<int64_t>(m_sent), entries});
        m_unwritten.clear();
    }
    m_database.Run("COMMIT");
}

std::optional<JournalEntry>
ReplicaStore::NextEntry()
{
    if (m_readTo + sizeof(JournalEntry) > m_row.size())
    {
        auto rows = m_database.Blobs("SELECT entries FROM journal WHERE id = ?", {m_rowsRead + 1});
        if (rows.empty())
        {
            return std::nullopt;
        }
        ++m_rowsRead;
        m_row = std::move(rows[0]);
        m_readTo = 0;
    }
    JournalEntry entry;
    std::memcpy(&entry, m_row.data() + m_readTo, sizeof entry);
    m_readTo += sizeof entry;
    return entry;
}

void
ReplicaStore::DeleteJournal()
{
    m_database.RunScript("PRAGMA journal_mode = OFF; DROP TABLE journal; VACUUM");
}

} // namespace ns3::fever
