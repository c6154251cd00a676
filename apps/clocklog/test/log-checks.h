#pragma once

#include "clocklog/clock-log.h"
#include "support/literals.h"
#include "support/test/refusal.h"

#include <gmock/gmock.h>

namespace ns3::fever
{

inline ClockLog
LogFrom(const std::string& text, const ClockLogOptions& options = {})
{
    return ParseClockLog({"a.log", text}, options);
}

/// How far behind the clock starts.
inline Duration
StartOf(const std::string& text, const ClockLogOptions& options = {})
{
    return LogFrom(text, options).samples.at(0).behind;
}

/// Each sample as "TIME:BEHIND", in seconds.
inline std::string
SamplesOf(const std::string& text, const ClockLogOptions& options = {})
{
    std::string list;
    for (const OffsetSample& sample : LogFrom(text, options).samples)
    {
        list.append(list.empty() ? "" : " ")
            .append(ExactSeconds(sample.time.SinceZero()))
            .append(":")
            .append(ExactSeconds(sample.behind));
    }
    return list;
}

inline testing::AssertionResult
IsRefusedLog(const std::string& text,
             const std::vector<std::string>& parts,
             const ClockLogOptions& options = {})
{
    return IsRefused([&] { LogFrom(text, options); }, parts);
}

inline auto
WarnsOf(const std::string& part)
{
    return testing::Field(&ClockLog::warnings, testing::Contains(testing::HasSubstr(part)));
}

} // namespace ns3::fever
