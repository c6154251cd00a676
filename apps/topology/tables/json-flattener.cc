#include "json-flattener.h"

#include "grid.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/words.h"
#include "topology/geography.h"
#include "topology/site-names.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace ns3::fever
{
namespace
{

class JsonFlattener
{
  public:
    JsonFlattener(const TextFile& file, Records& records)
        : m_file(file),
          m_records(records)
    {
    }

    /// Returns whether the result is square.
    bool Flatten(const JsonNode& root)
    {
        // At the top, a scalar among objects is a remark on the file, not a field of a record.
        if (root.kind == JsonNode::Kind::OBJECT && !root.IsFlat())
        {
            VisitMap(root, "", {}, 1);
        }
        else
        {
            Visit(root, "", {}, 1);
        }
        std::map<std::string, std::size_t> uses;
        for (const Column& column : m_columns)
        {
            ++uses[column.key];
        }
        for (const Column& column : m_columns)
        {
            const bool unique = uses[column.key] == 1 || column.path.empty();
            m_records.headings.push_back(unique ? column.key : column.path + "." + column.key);
        }
        return KeepSquarePart();
    }

  private:
    struct Column
    {
        std::string path;
        std::string key;
    };

    void Set(TextRow& row, const std::string& path, const std::string& key, const std::string& text)
    {
        const auto [entry, isNew] = m_index.try_emplace({path, FoldName(key)}, m_columns.size());
        if (isNew)
        {
            m_columns.push_back({path, key});
        }
        if (m_columns.size() > MAX_GRID_LINES)
        {
            throw InputError(MessagePrefix(m_file) + "has more than " + CountOf(MAX_SITES, "site") +
                             " or different keys; keep those that the run needs");
        }
        row.cells.resize(std::max(row.cells.size(), entry->second + 1));
        // Rows copy what encloses them, so a long text would be multiplied; no name is this long.
        row.cells[entry->second] = text.size() > 1000 ? "(a long text)" : text;
    }

    void Emit(TextRow row)
    {
        m_records.rows.push_back(std::move(row));
        for (const std::string& cell : m_records.rows.back().cells)
        {
            m_extraCells += cell.size() / sizeof(std::string);
        }
        if (m_records.rows.size() * m_columns.size() + m_extraCells > MAX_TABLE_CELLS)
        {
            throw InputError(MessagePrefix(m_file) + "makes a table of more than " +
                             CountOf(MAX_TABLE_CELLS, "cell") + "; cut it down");
        }
    }

    /// `level` counts the enclosing objects whose keys are data.
    void Visit(const JsonNode& node, const std::string& path, TextRow row, int level)
    {
        const auto isData = [](const JsonNode& member) {
            return !member.IsScalar() || member.text.empty();
        };
        if (node.IsScalar())
        {
            Set(row, path, "value", node.text);
            Emit(std::move(row));
        }
        else if (node.kind == JsonNode::Kind::ARRAY)
        {
            for (const JsonNode& element : node.children)
            {
                element.IsScalar() ? Visit(element, path, row, level)
                                   : VisitRecord(element, path, row, level);
            }
        }
        else if (!node.IsFlat() && std::ranges::all_of(node.children, isData))
        {
            VisitMap(node, path, std::move(row), level);
        }
        else
        {
            VisitRecord(node, path, std::move(row), level);
        }
    }

    /// An object whose keys are data.
    void VisitMap(const JsonNode& map, const std::string& path, TextRow row, int level)
    {
        for (const JsonNode& member : map.children)
        {
            if (!member.IsScalar())
            {
                Set(row, "", fmt::format("key {}", level), member.key);
                Visit(member, path, row, level + 1);
            }
        }
    }

    /// An object whose keys name fields, or an array whose positions do.
    void VisitRecord(const JsonNode& record, const std::string& path, TextRow row, int level)
    {
        std::vector<const JsonNode*> nested;
        SetFields(record, path, row);
        for (const JsonNode& member : record.children)
        {
            if (member.kind == JsonNode::Kind::OBJECT && member.IsFlat())
            {
                SetFields(member, Enter(path, member), row);
            }
            else if (!member.IsScalar() && !member.IsFlat())
            {
                nested.push_back(&member);
            }
        }
        for (const JsonNode* member : nested)
        {
            Visit(*member, Enter(path, *member), row, level);
        }
        if (nested.empty())
        {
            Emit(std::move(row));
        }
    }

    void SetFields(const JsonNode& record, const std::string& path, TextRow& row)
    {
        std::size_t position = 0;
        for (const JsonNode& member : record.children)
        {
            ++position;
            if (member.IsScalar())
            {
                const bool keyed = record.kind == JsonNode::Kind::OBJECT;
                Set(row, path, keyed ? member.key : std::to_string(position), member.text);
            }
        }
    }

    std::string Enter(const std::string& path, const JsonNode& member)
    {
        if (NamesDelay(member.key))
        {
            m_records.notation.Learn(member.key);
        }
        return (path.empty() ? "" : path + ".") + member.key.substr(0, MAX_SITE_NAME_BYTES);
    }

    /// If the values in one column come up as keys, keeps that column and those keys' siblings.
    bool KeepSquarePart()
    {
        std::map<std::string, std::size_t> numeric;
        std::vector<std::size_t> axes;
        for (std::size_t column = 0; column < m_columns.size(); ++column)
        {
            const std::string& key = m_columns[column].key;
            if (NamesAxis(key, MapAxis::LATITUDE) || NamesAxis(key, MapAxis::LONGITUDE))
            {
                axes.push_back(column);
            }
            else if (IsNumericColumn(m_records, column))
            {
                numeric[FoldName(key)] = column;
            }
        }
        std::map<std::pair<std::size_t, std::string>, std::size_t> votes;
        for (const TextRow& row : m_records.rows)
        {
            for (std::size_t column = 0; column < row.cells.size(); ++column)
            {
                const auto site = numeric.find(FoldName(row.cells[column]));
                if (site != numeric.end() && site->second != column)
                {
                    ++votes[{column, m_columns[site->second].path}];
                }
            }
        }
        const auto best = std::ranges::max_element(votes, {}, [](auto& v) { return v.second; });
        if (best == votes.end() ||
            2 * best->second < std::min(m_records.rows.size(), numeric.size()))
        {
            return false;
        }
        std::vector<std::size_t> kept{best->first.first};
        for (std::size_t column = 0; column < m_columns.size(); ++column)
        {
            const bool isLevel = m_columns[column].key.starts_with("key ");
            if (column != kept[0] && !isLevel &&
                (m_columns[column].path == best->first.second ||
                 std::ranges::count(axes, column) > 0))
            {
                kept.push_back(column);
            }
        }
        m_records.headings.clear();
        for (const std::size_t column : kept)
        {
            m_records.headings.push_back(m_columns[column].key);
        }
        for (TextRow& row : m_records.rows)
        {
            TextRow whole = std::exchange(row, {});
            for (const std::size_t column : kept)
            {
                row.cells.emplace_back(whole.Cell(column));
            }
        }
        return true;
    }

    const TextFile& m_file;
    Records& m_records;
    std::vector<Column> m_columns;
    std::map<std::pair<std::string, std::string>, std::size_t> m_index; ///< By path and key.
    std::size_t m_extraCells = 0;
};

} // namespace

bool
FlattenJson(const TextFile& file, const JsonNode& data, Records& records)
{
    return JsonFlattener(file, records).Flatten(data);
}

} // namespace ns3::fever
