#include "skipped-rows.h"

#include "support/text/lists.h"
#include "support/text/words.h"
#include "support/units/cell-number.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

bool
IsMissedSample(std::string_view cell)
{
    return IsBlankCell(cell) ||
           IsOneOf(FoldName(cell),
                   {"nan", "-nan", "+nan", "nil", "undefined", "no data", "missing", "\\n", "?"});
}

void
WarnOfSkipped(const TextFile& file,
              const std::vector<std::size_t>& lines,
              const std::string& why,
              ClockLog& log)
{
    if (lines.empty())
    {
        return;
    }
    std::vector<std::string> numbers(lines.size());
    std::ranges::transform(lines, numbers.begin(), [](auto line) { return std::to_string(line); });
    log.warnings.push_back(MessagePrefix(file) + fmt::format("skipped {} {}: {} {}",
                                                             CountOf(lines.size(), "row"),
                                                             why,
                                                             lines.size() == 1 ? "line" : "lines",
                                                             Abridged(numbers, 5)));
}

} // namespace ns3::fever
