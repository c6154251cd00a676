#pragma once

#include <string>
#include <string_view>

namespace ns3::fever
{

/// A heading without the labels that Prometheus puts in braces, but for the metric's name and unit.
std::string WithoutLabels(std::string_view heading);

// Each of these takes a heading or a single word, and looks past any labels.

/// "offset_ms", "Behind".
bool NamesOffset(std::string_view heading);
/// "time_s", "Date"; but not "time offset".
bool NamesLogTime(std::string_view heading);
/// "freq_ppm"; but not "freq skew".
bool NamesFrequency(std::string_view heading);
/// For a heading that has "offset": whether it is about the offsets, as "offset_sd" is, or about
/// some other offset, as "tai_offset" is.
bool NamesOtherOffset(std::string_view heading);
/// Something else that a clock's log may hold: "jitter", "root_delay".
bool NamesOtherMeasure(std::string_view heading);

/// Whether the word only qualifies a time or an offset, and is surely no unit: "utc", "mean".
bool IsQualifier(std::string_view word);

} // namespace ns3::fever
