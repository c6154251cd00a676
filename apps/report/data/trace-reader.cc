#include "trace-reader.h"

#include "scenario/scenario-limits.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/terminal.h"
#include "support/text/quoting.h"
#include "support/units/quantities.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace ns3::fever
{
namespace
{

/// Fills a TraceLine from nlohmann's event interface, which alone gives a number's own digits.
class LineFiller : public nlohmann::json_sax<nlohmann::json>
{
  public:
    explicit LineFiller(TraceLine& line)
        : m_line(line)
    {
    }

    bool key(std::string& name) override
    {
        m_key = m_depth == 1 ? name : "";
        return true;
    }

    bool string(std::string& value) override
    {
        if (m_key == "ev")
        {
            m_line.event = value;
        }
        else if (m_key == "type" || m_key == "cause" || m_key == "kind" || m_key == "site")
        {
            m_line.text = value;
        }
        return true;
    }

    bool boolean(bool value) override
    {
        m_line.flag = m_key == "faulty" || m_key == "open" ? value : m_line.flag;
        return true;
    }

    bool number_integer(int64_t value) override
    {
        if (m_key == "node" || m_key == "peer")
        {
            (m_key == "node" ? m_line.node : m_line.peer) = static_cast<NodeId>(value);
            return value >= 0 && value < 100 * int64_t{MAX_NODES};
        }
        for (const auto& [name, field] : {std::pair{std::string_view("view"), &m_line.view},
                                          std::pair{std::string_view("height"), &m_line.height},
                                          std::pair{std::string_view("words"), &m_line.words},
                                          std::pair{std::string_view("serial"), &m_line.serial}})
        {
            if (m_key == name)
            {
                *field = value;
                return value >= NO_VIEW && value <= MAX_VIEW;
            }
        }
        Store(static_cast<double>(value), [value] { return Duration::Secs(value); });
        return true;
    }

    bool number_unsigned(uint64_t value) override
    {
        return number_integer(static_cast<int64_t>(value));
    }

    bool number_float(double value, const std::string& digits) override
    {
        Store(value, [&] {
            // Below this a double still holds every nanosecond.
            constexpr double EXACT_SECONDS = 1e6;
            return std::abs(value) < EXACT_SECONDS ? Duration::Nanos(std::llround(value * 1e9))
                                                   : ParseDuration(digits + "s");
        });
        return true;
    }

    // clang-format off
    bool null() override { return true; }
    bool binary(binary_t& /*value*/) override { return true; }
    bool start_object(std::size_t /*size*/) override { return Nest(1); }
    bool end_object() override { return Nest(-1); }
    bool start_array(std::size_t /*size*/) override { return Nest(1); }
    bool end_array() override { return Nest(-1); }

    // clang-format on

    bool parse_error(std::size_t /*position*/,
                     const std::string& /*token*/,
                     const nlohmann::json::exception& /*error*/) override
    {
        return false;
    }

  private:
    bool Nest(int by)
    {
        m_depth += by;
        m_key = {};
        return true;
    }

    template <typename AsTime>
    void Store(double number, AsTime asTime)
    {
        if (m_key == "t")
        {
            m_line.time = GlobalTime::At(asTime());
        }
        else if (m_key == "clock" || m_key == "sent")
        {
            (m_key == "clock" ? m_line.clock : m_line.sent) = asTime();
        }
        else if (m_key == "from" || m_key == "to")
        {
            (m_key == "from" ? m_line.from : m_line.to) = asTime();
        }
        else if (m_key == "drift")
        {
            m_line.drift = number;
        }
    }

    TraceLine& m_line;
    std::string m_key;
    int m_depth = 0;
};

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
        LineFiller filler(line);
        if (!nlohmann::json::sax_parse(text, &filler) || line.event.empty() || line.time < latest)
        {
            throw InputError(Printable(path.string()) + ", line " + std::to_string(number) +
                             ": this is not an event in time order; run scenario.toml again, or "
                             "remove the trace");
        }
        latest = line.time;
        if (!onLine(line))
        {
            return;
        }
    }
}

} // namespace ns3::fever
