#include "series.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_COMPARED_NAMES = 100;

/// A short text that picks the first of `names`: its first word or label that no other name has.
std::string
ExampleChoice(const std::vector<std::string>& names)
{
    const std::string& name = names.front();
    for (std::size_t start = 0; start < name.size() && names.size() <= MAX_COMPARED_NAMES;)
    {
        const std::size_t end = std::min(name.find_first_of(" \"{}=,\\", start), name.size());
        std::string part = name.substr(start, end - start);
        if (std::ranges::count_if(names, [&](const auto& other) { return HasPart(other, part); }) ==
            1)
        {
            return part;
        }
        start = end + 1;
    }
    return name.find_first_of("\"\\") == std::string::npos ? name : "...";
}

/// Long names that begin alike, as a metric's do, are shown from where they differ.
std::string
DistinctList(std::vector<std::string> names)
{
    constexpr std::size_t KEPT = 12;
    std::size_t shared = names.size() > 1 ? names.front().size() : 0;
    for (const std::string& name : names)
    {
        const std::size_t same = std::ranges::mismatch(name, names.front()).in1 - name.begin();
        shared = std::min(shared, same);
    }
    const std::size_t cut = shared > 2 * KEPT ? names.front().find_last_of("{,_ ", shared - 1) : 0;
    if (cut != std::string::npos && cut > KEPT)
    {
        for (std::string& name : names)
        {
            name.replace(0, cut, "...");
        }
    }
    return QuotedList(names);
}

} // namespace

bool
HasPart(std::string_view name, std::string_view part)
{
    const std::string whole = " " + FoldName(name) + " ";
    const std::string wanted = FoldName(part);
    const auto isEdge = [&](std::size_t at) {
        return at >= whole.size() || std::isalnum(static_cast<unsigned char>(whole[at])) == 0;
    };
    for (std::size_t at = whole.find(wanted, 1); at != std::string::npos && !wanted.empty();
         at = whole.find(wanted, at + 1))
    {
        if (isEdge(at - 1) && isEdge(at + wanted.size()))
        {
            return true;
        }
    }
    return false;
}

std::size_t
ChooseByName(const TextFile& file,
             const std::vector<std::string>& names,
             const std::optional<std::string>& wanted,
             const std::string& noun,
             const std::string& key)
{
    std::vector<std::size_t> same;
    std::vector<std::size_t> alike;
    std::vector<std::size_t> partly;
    for (std::size_t i = 0; i < names.size(); ++i)
    {
        if (!wanted || names[i] == *wanted)
        {
            same.push_back(i);
        }
        else if (FoldName(names[i]) == FoldName(*wanted))
        {
            alike.push_back(i);
        }
        else if (HasPart(names[i], *wanted))
        {
            partly.push_back(i);
        }
    }
    const std::vector<std::size_t>& found = !same.empty() ? same : !alike.empty() ? alike : partly;
    if (found.size() == 1)
    {
        return found.front();
    }
    const std::string given = fmt::format("{} = \"{}\"", key, Printable(wanted.value_or("")));
    if (found.empty())
    {
        throw InputError(
            MessagePrefix(file) +
            fmt::format("{} names no {} here; choose among {}", given, noun, DistinctList(names)));
    }
    std::vector<std::string> rivals(found.size());
    std::ranges::transform(found, rivals.begin(), [&](std::size_t i) { return names[i]; });
    const bool allAlike = std::ranges::count(rivals, rivals.front()) == std::ssize(rivals);
    throw InputError(MessagePrefix(file) + (wanted ? given + " fits " : "has offsets from ") +
                     CountOf(rivals.size(), noun) + ": " + DistinctList(rivals) +
                     (allAlike ? "; rename all but one"
                               : fmt::format("; choose one, as in {} = \"{}\"",
                                             key,
                                             Printable(ExampleChoice(rivals)))));
}

void
RefuseSeries(const TextFile& file, const ClockLog& log, const ClockLogOptions& options)
{
    if (options.series)
    {
        throw InputError(MessagePrefix(file) + "is " + log.format +
                         ", which follows one clock; remove series = \"...\"");
    }
}

} // namespace ns3::fever
