#include "plot.h"

#include "support/files/text-file.h"
#include "support/process/interrupt.h"
#include "support/process/run-program.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// Begins and pads a stand-in. gnuplot's SVG has it nowhere else.
constexpr char STAND_IN = '~';

/// Cuts `text` to what a figure has room for, and returns its length in characters.
std::size_t
Shorten(std::string& text)
{
    constexpr std::size_t LONGEST = 110;
    std::size_t characters = 0;
    for (std::size_t i = 0; i < text.size(); ++i)
    {
        if ((text[i] & 0xc0) != 0x80 && ++characters > LONGEST)
        {
            text = text.substr(0, i) + "…";
            break;
        }
    }
    return characters;
}

/// Powers of ten, with 2 and 5 between where there is room.
std::vector<Tick>
LogarithmicTicks(double low, double high)
{
    const double decades = std::log10(high) - std::log10(low);
    const std::vector<double> steps = decades <= 1     ? std::vector<double>{1, 2, 3, 5, 7}
                                      : decades <= 2.4 ? std::vector<double>{1, 2, 5}
                                      : decades <= 3.5 ? std::vector<double>{1, 3}
                                                       : std::vector<double>{1};
    const int stride = 1 + static_cast<int>(decades / 8);
    std::vector<Tick> ticks;
    for (auto power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high);
         power += stride)
    {
        for (const double step : steps)
        {
            if (const double at = step * std::pow(10, power); at >= low && at <= high)
            {
                ticks.push_back({at, Rounded(at)});
            }
        }
    }
    return ticks.size() > 1 ? ticks : std::vector<Tick>{{low, Rounded(low)}, {high, Rounded(high)}};
}

} // namespace

std::string
SeriesColour(std::size_t index)
{
    constexpr std::array COLOURS{"'#0072b2'",
                                 "'#e69f00'",
                                 "'#009e73'",
                                 "'#cc79a7'",
                                 "'#56b4e9'",
                                 "'#d55e00'",
                                 "'#5d3a9b'",
                                 "'#8c8c3a'"};
    return COLOURS[index % COLOURS.size()];
}

std::string
HtmlEscaped(const std::string& text)
{
    std::string safe;
    for (const char c : IsUtf8(text) ? text : DecodeText("", Printable(text)).text)
    {
        const std::size_t special = std::string_view("&<>\"'").find(c);
        if (special != std::string::npos)
        {
            safe += std::array{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"}[special];
        }
        else
        {
            safe += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
        }
    }
    return safe;
}

void
RequireGnuplot()
{
    Plot plot(400, 300);
    plot.Draw({{0, 0}, {1, 1}}, "with lines");
    plot.Svg();
}

Extent::Extent(bool logarithmic)
    : m_logarithmic(logarithmic)
{
}

bool
Extent::CanShow(double value) const
{
    return !m_logarithmic || value > 0;
}

void
Extent::Include(double value)
{
    if (CanShow(value))
    {
        const auto [low, high] = m_ends.value_or(std::pair(value, value));
        m_ends = {std::min(low, value), std::max(high, value)};
    }
}

bool
Extent::IsLogarithmic() const
{
    return m_logarithmic;
}

std::pair<double, double>
Extent::Padded(double below, double above) const
{
    const auto [low, high] = m_ends.value_or(std::pair(1.0, 1.0));
    if (m_logarithmic)
    {
        const double ratio = std::max(high / low, 4.0);
        const double spare = std::sqrt(ratio * low / high);
        return {low / spare / std::pow(ratio, below), high * spare * std::pow(ratio, above)};
    }
    if (high - low <= std::abs(high) * 1e-9)
    {
        const double spare = high == 0 ? 1 : std::abs(high) / 2;
        return {low == 0 ? -spare * below : low - spare, high + spare};
    }
    return {low - (high - low) * below, high + (high - low) * above};
}

Plot::Plot(int width, int height)
{
    Set("encoding utf8");
    Set(fmt::format(
        "terminal svg size {},{} dynamic noenhanced font 'Arial,13' background '#ffffff'",
        width,
        height));
    Set("border 3 lc rgb '#555555'");
    Set("tics nomirror out scale 0.6");
    Set("xtics offset 0,0.3");
    Set("grid ytics lt 1 lw 0.6 lc rgb '#e2e2e2'");
    Set("key above left Left reverse samplen 2 width -1");
}

std::string
Plot::Text(const std::string& text)
{
    std::string shown = Printable(text);
    const std::size_t length = Shorten(shown);
    const auto known = std::find(m_texts.begin(), m_texts.end(), shown);
    std::string standIn = STAND_IN + std::to_string(known - m_texts.begin());
    if (known == m_texts.end())
    {
        m_texts.push_back(shown);
    }
    standIn.resize(std::max(standIn.size(), length), STAND_IN);
    return "'" + standIn + "'";
}

std::string
Plot::Data(const Rows& rows)
{
    std::string name = fmt::format("$data{}", m_blocks++);
    m_script += name + " << END\n";
    for (const std::vector<double>& row : rows)
    {
        for (const double value : row)
        {
            m_script += FormatNumber(value) + " ";
        }
        m_script += "\n";
    }
    m_script += "END\n";
    return name;
}

void
Plot::Set(const std::string& setting)
{
    m_script += "set " + setting + "\n";
}

void
Plot::Axis(const std::string& axis,
           const std::string& label,
           std::pair<double, double> ends,
           bool logarithmic)
{
    Set(fmt::format("{}range [{}:{}]", axis, FormatNumber(ends.first), FormatNumber(ends.second)));
    if (!label.empty())
    {
        Set(axis + "label " + Text(label) + (axis == "x" ? " offset 0,0.4" : ""));
    }
    if (logarithmic)
    {
        Set("logscale " + axis);
        Ticks(axis, LogarithmicTicks(ends.first, ends.second));
    }
    else
    {
        Set("format " + axis + " '%.7g'");
    }
}

void
Plot::Ticks(const std::string& axis, const std::vector<Tick>& ticks)
{
    std::string list;
    for (const Tick& tick : ticks)
    {
        list += (list.empty() ? "" : ", ") + Text(tick.label) + " " + FormatNumber(tick.at);
    }
    Set(axis + "tics (" + list + ")");
}

void
Plot::Label(const std::string& text, const std::string& place, const std::string& style)
{
    Set(fmt::format("label {} at {} {}", Text(text), place, style));
}

void
Plot::Draw(const Rows& rows, const std::string& style, const std::string& title)
{
    if (std::any_of(rows.begin(), rows.end(), [](const auto& row) { return !row.empty(); }))
    {
        m_plots += (m_plots.empty() ? "" : ", ") + Data(rows) + " " + style +
                   (title.empty() ? " notitle" : " title " + Text(title));
    }
}

std::string
Plot::Svg() const
{
    const ProgramResult result =
        RunProgram({"gnuplot", "--default-settings"},
                   m_script + "plot " + (m_plots.empty() ? "NaN notitle" : m_plots) + "\n");
    ThrowIfInterrupted();
    if (!result.found)
    {
        throw std::runtime_error("figures need gnuplot; install it (on Debian, gnuplot-nox)");
    }
    const std::string& drawn = result.output;
    if (!result.succeeded || drawn.find("</svg>") == std::string::npos)
    {
        throw std::runtime_error("gnuplot drew no figure: " +
                                 Printable(result.errors.substr(result.errors.rfind('\n') + 1)));
    }
    std::string svg;
    for (std::size_t at = drawn.find("<svg"); at < drawn.size();)
    {
        if (drawn[at] != STAND_IN)
        {
            svg += drawn[at++];
            continue;
        }
        svg += HtmlEscaped(m_texts.at(std::strtoul(&drawn[at + 1], nullptr, 10)));
        at = drawn.find_first_not_of("~0123456789", at);
    }
    // A browser would show these as tool tips.
    for (std::size_t at = 0; (at = svg.find("<title>", at)) != std::string::npos;)
    {
        svg.erase(at, svg.find("</title>", at) + std::string_view("</title>").size() - at);
    }
    return svg;
}

} // namespace ns3::fever
