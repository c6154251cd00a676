#include "database.h"

#include <sqlite3.h>

#include <stdexcept>

namespace ns3::fever
{

Database::Database(std::filesystem::path path)
    : m_path(std::move(path)),
      m_connection(nullptr, sqlite3_close)
{
    sqlite3* connection = nullptr;
    const int result = sqlite3_open(m_path.c_str(), &connection);
    m_connection.reset(connection);
    Require(result == SQLITE_OK);
}

void
Database::RunScript(const char* sql)
{
    Require(sqlite3_exec(m_connection.get(), sql, nullptr, nullptr, nullptr) == SQLITE_OK);
}

void
Database::Run(const char* sql, std::initializer_list<Value> values)
{
    Step(Bind(sql, values));
}

std::vector<std::vector<uint8_t>>
Database::Blobs(const char* sql, std::initializer_list<Value> values)
{
    std::vector<std::vector<uint8_t>> rows;
    for (sqlite3_stmt* const statement = Bind(sql, values); Step(statement);)
    {
        const auto* const bytes = static_cast<const uint8_t*>(sqlite3_column_blob(statement, 0));
        rows.emplace_back(bytes, bytes + sqlite3_column_bytes(statement, 0));
    }
    return rows;
}

int64_t
Database::Number(const char* sql)
{
    int64_t number = 0;
    for (sqlite3_stmt* const statement = Bind(sql, {}); Step(statement);)
    {
        number = sqlite3_column_int64(statement, 0);
    }
    return number;
}

sqlite3_stmt*
Database::Bind(const char* sql, std::initializer_list<Value> values)
{
    auto& kept = m_statements.try_emplace(sql, nullptr, sqlite3_finalize).first->second;
    if (!kept)
    {
        sqlite3_stmt* compiled = nullptr;
        Require(sqlite3_prepare_v2(m_connection.get(), sql, -1, &compiled, nullptr) == SQLITE_OK);
        kept.reset(compiled);
    }
    sqlite3_reset(kept.get());
    int place = 0;
    for (const Value& value : values)
    {
        const auto* const bytes = std::get_if<Bytes>(&value);
        ++place;
        Require((bytes != nullptr
                     ? sqlite3_bind_blob64(kept.get(), place, bytes->data(), bytes->size(), nullptr)
                     : sqlite3_bind_int64(kept.get(), place, std::get<int64_t>(value))) ==
                SQLITE_OK);
    }
    return kept.get();
}

bool
Database::Step(sqlite3_stmt* statement)
{
    const int result = sqlite3_step(statement);
    Require(result == SQLITE_ROW || result == SQLITE_DONE);
    return result == SQLITE_ROW;
}

void
Database::Require(bool success) const
{
    if (!success)
    {
        throw std::runtime_error("cannot use " + m_path.string() + ": " +
                                 sqlite3_errmsg(m_connection.get()) +
                                 "; free some space, or choose another --out");
    }
}

} // namespace ns3::fever
