#pragma once

#include "support/tables/delimited-text.h"

#include <map>

namespace ns3::fever
{

using Strings = std::vector<std::string>;

/// The columns of a CSV text, by heading.
inline std::map<std::string, Strings>
CsvColumns(const std::string& text)
{
    const std::vector<TextRow> rows = ParseDelimitedText({"table.csv", text}).rows;
    std::map<std::string, Strings> columns;
    for (std::size_t row = 1; row < rows.size(); ++row)
    {
        for (std::size_t column = 0; column < rows[0].Width(); ++column)
        {
            columns[rows[0].cells[column]].emplace_back(rows[row].Cell(column));
        }
    }
    return columns;
}

} // namespace ns3::fever
