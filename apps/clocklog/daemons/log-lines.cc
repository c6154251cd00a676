#include "log-lines.h"

#include "clocklog/replay.h"
#include "clocklog/skipped-rows.h"
#include "clocklog/tables/heading-roles.h"
#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/words.h"
#include "support/units/quantities.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

bool
IsLogRow(const LogLine& line)
{
    const char first = line.fields.front().front();
    return first >= '0' && first <= '9';
}

/// Up to the first space, which may be a no-break one from a web page.
std::size_t
FieldLength(std::string_view text)
{
    text = text.substr(0, text.find_first_of(" \t"));
    return std::min(text.find("\u00A0"), text.size());
}

} // namespace

std::string_view
LogLine::Field(std::size_t index) const
{
    return index < fields.size() ? fields[index] : std::string_view();
}

std::optional<double>
LogLine::Number(std::size_t index) const
{
    const std::string_view field = Field(index);
    return NumberIn(std::string(field.substr(field.starts_with('+') ? 1 : 0)));
}

std::optional<Duration>
LogLine::Time(std::size_t index, std::string_view unit) const
{
    const std::optional<double> count = Number(index);
    if (!count)
    {
        return std::nullopt;
    }
    const Duration time = ParseDuration(FormatNumber(*count).append(unit));
    return SizeOf(time) <= MAX_LOGGED_TIME ? std::optional(time) : std::nullopt;
}

void
ForEachLogLine(const TextFile& file, const std::function<bool(const LogLine&)>& visit)
{
    LogLine line;
    for (std::string_view rest = file.text; !rest.empty();)
    {
        const std::size_t end = std::min(rest.find('\n'), rest.size());
        std::string_view text = TrimSpaces(rest.substr(0, end));
        rest.remove_prefix(std::min(end + 1, rest.size()));
        ++line.number;
        if (text.empty() || text.starts_with('#'))
        {
            continue;
        }
        line.isLast = rest.find_first_not_of(" \t\n") == std::string_view::npos;
        line.fields.clear();
        while (!text.empty())
        {
            line.fields.push_back(text.substr(0, FieldLength(text)));
            text = TrimSpaces(text.substr(line.fields.back().size()));
        }
        if (!visit(line))
        {
            return;
        }
    }
}

std::optional<LogLine>
FirstLogRow(const TextFile& file)
{
    std::optional<LogLine> first;
    ForEachLogLine(file, [&first](const LogLine& line) {
        if (IsLogRow(line))
        {
            first = line;
            return false;
        }
        const bool isChronyBanner = line.Field(0) == "Date" && line.Field(1) == "(UTC)";
        return isChronyBanner || std::ranges::none_of(line.fields, NamesOffset) ||
               std::ranges::none_of(line.fields, NamesLogTime);
    });
    return first;
}

void
ReadLogRows(const TextFile& file,
            const std::string& example,
            ClockLog& log,
            const std::function<bool(const LogLine&)>& read)
{
    ForEachLogLine(file, [&](const LogLine& line) {
        if (IsLogRow(line) && !read(line))
        {
            RejectLogLine(file, line, example, log);
        }
        return true;
    });
}

void
RejectLogLine(const TextFile& file, const LogLine& line, const std::string& example, ClockLog& log)
{
    if (!line.isLast)
    {
        throw InputError(MessagePrefix(file, line.number) + "this is not a row of " + log.format +
                         ", such as '" + example + "'; mend the line or remove it");
    }
    WarnOfSkipped(file, {line.number}, "that is cut short or damaged", log);
}

void
RefuseEmptyLog(const TextFile& file, const ClockLog& log)
{
    throw InputError(MessagePrefix(file) + "is " + log.format +
                     ", but no row has a valid offset; give a log from a time when the daemon had "
                     "a source");
}

} // namespace ns3::fever
