#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <variant>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace ns3::fever
{

/// A connection to SQLite. Each failure throws std::runtime_error, naming the file.
class Database
{
  public:
    using Bytes = std::span<const uint8_t>;
    using Value = std::variant<int64_t, Bytes>;

    /// Makes the file if it is missing.
    explicit Database(std::filesystem::path path);

    /// Any number of statements, which take no values.
    void RunScript(const char* sql);
    /// One statement, with a value for each `?`. `sql` must be a literal, as it is compiled once.
    void Run(const char* sql, std::initializer_list<Value> values = {});
    /// The same for a query of one column, whose rows it returns.
    std::vector<std::vector<uint8_t>> Blobs(const char* sql,
                                            std::initializer_list<Value> values = {});
    /// The same for a query of one number.
    int64_t Number(const char* sql);

  private:
    sqlite3_stmt* Bind(const char* sql, std::initializer_list<Value> values);
    /// Whether there is another row.
    bool Step(sqlite3_stmt* statement);
    void Require(bool success) const;

    std::filesystem::path m_path;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_connection;
    std::map<const char*, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> m_statements;
};

} // namespace ns3::fever
