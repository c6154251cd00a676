#include "csv.h"

#include "support/text/numbers.h"

namespace ns3::fever
{

std::string
CsvLine(const std::vector<std::string>& cells)
{
    std::string line;
    for (const std::string& cell : cells)
    {
        const bool formula = !cell.empty() && !NumberIn(cell) &&
                             cell.find_first_of("=+-@") == cell.find_first_not_of(" \t\r\n");
        const bool quoted = formula || cell.find_first_of(",;\"'\t\r\n#") != std::string::npos;
        line += &cell == cells.data() ? "" : ",";
        line += quoted ? "\"" : "";
        line += formula ? "'" : "";
        for (const char c : cell)
        {
            line.append(c == '"' ? 2 : 1, c);
        }
        line += quoted ? "\"" : "";
    }
    return line + "\n";
}

} // namespace ns3::fever
