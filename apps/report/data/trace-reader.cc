#include "trace-reader.h"

#include "scenario/scenario-limits.h"
#include "support/input-error.h"
#include "support/json/json-scanner.h"
#include "support/process/interrupt.h"
#include "support/terminal.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/quantities.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace ns3::fever
{
namespace
{

/// A number of seconds, to the nanosecond.
Duration
SecondsIn(const JsonToken& number)
{
    if (number.kind == JsonToken::Kind::INTEGER)
    {
        return Duration::Secs(number.integer);
    }
    // Below this a double still holds every nanosecond.
    constexpr double EXACT_SECONDS = 1e6;
    return std::abs(number.real) < EXACT_SECONDS ? Duration::Nanos(std::llround(number.real * 1e9))
                                                 : ParseDuration(std::string(number.text) + "s");
}

/// Stores the token if it is one of the line's times, or its drift.
void
StoreMeasurement(const JsonToken& token, TraceLine& line)
{
    if (token.key == "t")
    {
        line.time = GlobalTime::At(SecondsIn(token));
    }
    else if (token.key == "clock" || token.key == "sent")
    {
        (token.key == "clock" ? line.clock : line.sent) = SecondsIn(token);
    }
    else if (token.key == "from" || token.key == "to")
    {
        (token.key == "from" ? line.from : line.to) = SecondsIn(token);
    }
    else if (token.key == "step")
    {
        line.step = SecondsIn(token);
    }
    else if (token.key == "drift")
    {
        line.drift =
            token.kind == JsonToken::Kind::REAL ? token.real : static_cast<double>(token.integer);
    }
}

/// False if the number is out of range for its field.
bool
StoreInteger(const JsonToken& token, TraceLine& line)
{
    const int64_t value = token.integer;
    if (token.key == "node" || token.key == "peer")
    {
        (token.key == "node" ? line.node : line.peer) = static_cast<NodeId>(value);
        return value >= 0 && value < 100 * int64_t{MAX_NODES};
    }
    for (const auto& [name, field] : {std::pair{std::string_view("view"), &line.view},
                                      std::pair{std::string_view("height"), &line.height},
                                      std::pair{std::string_view("words"), &line.words},
                                      std::pair{std::string_view("bytes"), &line.bytes},
                                      std::pair{std::string_view("serial"), &line.serial}})
    {
        if (token.key == name)
        {
            *field = value;
            return value >= NO_VIEW && value <= MAX_VIEW;
        }
    }
    StoreMeasurement(token, line);
    return true;
}

/// Stores the token if it is part of one of a node's `faults`. Each begins with its `behaviour`.
void
StoreFault(const JsonToken& token, TraceLine& line)
{
    using Kind = JsonToken::Kind;
    const bool isNumber = token.kind == Kind::INTEGER || token.kind == Kind::REAL;
    if (token.key == "behaviour")
    {
        line.faults.emplace_back();
    }
    else if (!line.faults.empty() && isNumber && IsOneOf(token.key, {"start", "end"}))
    {
        TracedFault& fault = line.faults.back();
        (token.key == "start" ? fault.start : fault.end) = GlobalTime::At(SecondsIn(token));
    }
    else if (!line.faults.empty() && token.key == "down")
    {
        line.faults.back().down = token.text == "true";
    }
}

/// Stores the token if it is a field that reports use. False if no trace could hold it.
bool
StoreField(const JsonToken& token, TraceLine& line)
{
    using Kind = JsonToken::Kind;
    const std::string_view key = token.key;
    if (token.depth != 1)
    {
        StoreFault(token, line);
        return true;
    }
    if (token.kind == Kind::INTEGER)
    {
        return StoreInteger(token, line);
    }
    if (token.kind == Kind::REAL)
    {
        StoreMeasurement(token, line);
    }
    else if (token.kind == Kind::STRING && key == "ev")
    {
        line.event = token.text;
    }
    else if (token.kind == Kind::STRING && IsOneOf(key, {"type", "cause", "kind", "site"}))
    {
        line.text = token.text;
    }
    else if (token.kind == Kind::STRING && key == "phase")
    {
        line.phase = token.text;
    }
    else if (token.kind == Kind::BOOLEAN && IsOneOf(key, {"faulty", "open", "dropped"}))
    {
        line.flag = token.text == "true";
    }
    return true;
}

} // namespace

void
ReadTrace(const std::filesystem::path& path,
          const std::function<bool(const TraceLine&)>& onLine,
          const std::vector<std::string>& events)
{
    std::ifstream file(path);
    if (!file || !std::filesystem::is_regular_file(path))
    {
        throw InputError("cannot read " + Quoted(path.string()));
    }
    const auto size = static_cast<double>(std::filesystem::file_size(path));
    ProgressBar bar;
    GlobalTime latest;
    std::size_t bytes = 0;
    std::string text;
    for (std::size_t number = 1; std::getline(file, text); ++number)
    {
        bytes += text.size() + 1;
        if (number % 4096 == 0)
        {
            ThrowIfInterrupted();
            if (bar.IsDue())
            {
                bar.Show(static_cast<double>(bytes) / size, "reading the trace");
            }
        }
        const auto isNamed = [&text](const std::string& event) {
            return text.find(event) != std::string::npos;
        };
        if (text.empty() ||
            (!events.empty() && std::none_of(events.begin(), events.end(), isNamed)))
        {
            continue;
        }
        TraceLine line;
        const auto store = [&line](const JsonToken& token) { return StoreField(token, line); };
        if (ScanJson(text, JsonComments::REFUSED, store).has_value() || line.event.empty() ||
            line.time < latest)
        {
            throw InputError(fmt::format("{}, line {}: this is not an event in time order; run "
                                         "scenario.toml again, or remove the trace",
                                         Printable(path.string()),
                                         number));
        }
        latest = line.time;
        if (!onLine(line))
        {
            return;
        }
    }
}

} // namespace ns3::fever
