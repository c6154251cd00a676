#pragma once

#include "clock-log.h"

#include <map>

namespace ns3::fever
{

/// Whether `part` is in `name` as whole words, in any case: "kiln" in "kiln.example:9100".
bool HasPart(std::string_view name, std::string_view part);

/**
 * The index of the name that `wanted` is, or is a part of; with nothing wanted, of the only name.
 * Otherwise throws InputError, which calls each name a `noun` and says to set `key`.
 */
std::size_t ChooseByName(const TextFile& file,
                         const std::vector<std::string>& names,
                         const std::optional<std::string>& wanted,
                         const std::string& noun,
                         const std::string& key);

/// Throws InputError if the options choose a series, although the log has only one and no name.
void RefuseSeries(const TextFile& file, const ClockLog& log, const ClockLogOptions& options);

/// The series that the options choose, among those of a log by their names.
template <typename Rows>
std::pair<std::string, Rows>
ChooseSeries(const TextFile& file,
             std::map<std::string, Rows> all,
             const ClockLogOptions& options,
             const std::string& noun)
{
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const auto& entry : all)
    {
        names.push_back(entry.first);
    }
    const std::string& name = names[ChooseByName(file, names, options.series, noun, "series")];
    return {name, std::move(all[name])};
}

} // namespace ns3::fever
