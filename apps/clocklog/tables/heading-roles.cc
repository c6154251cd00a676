#include "heading-roles.h"

#include "support/text/words.h"
#include "support/units/stated-unit.h"

namespace ns3::fever
{
namespace
{

/// The value of one label in `a="1", b="2"`; empty if there is none.
std::string
LabelValue(std::string_view labels, const std::string& name)
{
    for (const char* before : {"{", ",", " "})
    {
        const std::string start = before + name + "=\"";
        if (const std::size_t at = labels.find(start); at != std::string_view::npos)
        {
            const std::string_view value = labels.substr(at + start.size());
            return std::string(value.substr(0, value.find('"')));
        }
    }
    return "";
}

} // namespace

std::string
WithoutLabels(std::string_view heading)
{
    heading = heading.substr(0, MAX_HEADING_BYTES);
    const std::size_t open = heading.find('{');
    const std::size_t close = heading.rfind('}');
    if (open == std::string_view::npos || close == std::string_view::npos || close < open)
    {
        return std::string(heading);
    }
    const std::string_view labels = heading.substr(open, close - open);
    if (labels.find_first_of("=:") == std::string_view::npos)
    {
        return std::string(heading);
    }
    const std::string unit = LabelValue(labels, "unit");
    return std::string(heading.substr(0, open)) + LabelValue(labels, "__name__") +
           (unit.empty() ? "" : " [" + unit + "]") + " " + std::string(heading.substr(close + 1));
}

bool
NamesOffset(std::string_view heading)
{
    return HeadingHas(WithoutLabels(heading), {"offset", "offsets", "behind", "ahead"});
}

bool
NamesLogTime(std::string_view heading)
{
    return !NamesOffset(heading) && HeadingHas(WithoutLabels(heading),
                                               {"time",
                                                "times",
                                                "t",
                                                "timestamp",
                                                "timestamps",
                                                "elapsed",
                                                "date",
                                                "datetime",
                                                "ts",
                                                "epoch"});
}

bool
NamesFrequency(std::string_view heading)
{
    const std::string name = WithoutLabels(heading);
    return HeadingHas(name, {"freq", "frequency"}) &&
           !HeadingHas(name, {"residual", "resid", "skew", "pps", "sd", "stddev", "wander"});
}

bool
NamesOtherOffset(std::string_view heading)
{
    return HeadingHas(WithoutLabels(heading),
                      {"sd",
                       "std",
                       "stddev",
                       "stdev",
                       "rms",
                       "jitter",
                       "unit",
                       "units",
                       "tai",
                       "freq",
                       "frequency"});
}

bool
NamesOtherMeasure(std::string_view heading)
{
    return HeadingHas(WithoutLabels(heading),
                      {"freq",     "frequency", "ppm",         "ppb",     "skew",  "wander",
                       "jitter",   "sd",        "std",         "stddev",  "stdev", "rms",
                       "delay",    "rtt",       "dispersion",  "latency", "poll",  "interval",
                       "stratum",  "temp",      "temperature", "count",   "unit",  "units",
                       "maxerror", "tai",       "reach",       "status",  "index", "unnamed"});
}

bool
IsQualifier(std::string_view word)
{
    return IsOneOf(word, {"utc",   "gmt",   "gps",   "pps",    "ntp",     "ptp",      "sys",
                          "unix",  "posix", "local", "system", "clock",   "stamp",    "since",
                          "start", "from",  "to",    "of",     "vs",      "in",       "master",
                          "value", "raw",   "last",  "avg",    "average", "mean",     "median",
                          "min",   "max",   "abs",   "rms",    "est",     "estimate", "values"});
}

} // namespace ns3::fever
