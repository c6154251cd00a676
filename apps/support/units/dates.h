#pragma once

#include "ns3/fever-time.h"

#include <optional>
#include <string_view>

namespace ns3::fever
{

/// How to read a date such as 03/04/2031.
enum class DateOrder
{
    DAY_FIRST,
    MONTH_FIRST
};

struct DateTime
{
    Duration since1970; ///< A time with no zone is taken as UTC.
    bool hasZone = false;
};

/// "2031-03-04 10:00:00", "2031-03-04T10:00:00.25+01:00", "4.3.2031 10:00", "3/4/2031 1:00 PM".
std::optional<DateTime> ParseDateTime(std::string_view text,
                                      DateOrder order = DateOrder::DAY_FIRST);

} // namespace ns3::fever
