#include "plot.h"

#include "support/text/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// The screen's font, in pixels. Other fonts are given against it, and print scales them all.
constexpr double FONT = 13;
/// A character's width and a line's height, against the size of the font.
constexpr double SCREEN_CHARACTER = 0.59;
constexpr double CHARACTER = 0.56;
constexpr double SCREEN_LINE = 1.5;
constexpr double PRINT_LINE = 1.15;
/// The characters that the y axis takes from a figure's width.
constexpr double Y_AXIS = 9;

/// The characters that a legend's entry takes beside its text, and the width of its text's.
constexpr double SAMPLE = 5;
constexpr double LETTER = 0.9;
/// In print, the fewest lines that leave room for axes and something between them.
constexpr double LEAST_LINES = 7;

/// Replaces `part` wherever it stands between commas or the ends. False if it stands nowhere.
bool
ReplacePart(std::string& title, const std::string& part, const std::string& by)
{
    std::string padded = ", " + title + ", ";
    const std::size_t at = padded.find(", " + part + ", ");
    if (at == std::string::npos)
    {
        return false;
    }
    padded.replace(at, part.size() + 2, by.empty() ? "" : ", " + by);
    title = padded.size() < 4 ? "" : padded.substr(2, padded.size() - 4);
    return true;
}

double
LongestOf(const std::vector<std::string>& texts)
{
    std::size_t longest = 0;
    for (const std::string& text : texts)
    {
        longest = std::max(longest, LengthOf(text));
    }
    return static_cast<double>(longest);
}

} // namespace

Plot::Plot(int width, int height)
    : m_width(width),
      m_height(height)
{
    Set("border 3 lc rgb '#555555'");
    Set("tics nomirror out scale 0.6");
    Set("xtics offset 0,0.3");
    Set("grid ytics lt 1 lw 0.6 lc rgb '#e2e2e2'");
    Set("key above left Left reverse samplen 2 width -1");
}

Plot
Plot::OfCurves()
{
    Plot plot(760, 400);
    plot.m_fitsColumn = true;
    plot.GrowWithLegend();
    // Without this, gnuplot erases the curves behind each point. Some viewers refuse a size of 0.
    plot.Set("pointintervalbox 0.05");
    return plot;
}

void
Plot::GrowWithLegend(double spareLines)
{
    m_growsWithLegend = true;
    m_spareLines = spareLines;
}

void
Plot::SpareLinesInPrint(double lines)
{
    m_spareLines = lines;
}

void
Plot::SpareRight(double characters)
{
    m_spareRight = characters;
    Set(fmt::format("rmargin {}", characters));
}

std::string
Plot::Data(const Rows& rows)
{
    std::string name = fmt::format("$data{}", m_blocks++);
    m_data += name + " << END\n";
    for (const std::vector<double>& row : rows)
    {
        for (const double value : row)
        {
            m_data += FormatNumber(value) + " ";
        }
        m_data += "\n";
    }
    m_data += "END\n";
    return name;
}

void
Plot::Set(const std::string& setting)
{
    m_settings += "set " + setting + "\n";
}

void
Plot::Axis(const std::string& axis,
           const std::string& label,
           std::pair<double, double> ends,
           bool logarithmic)
{
    m_scales[axis] = {ends, logarithmic};
    Set(fmt::format("{}range [{}:{}]", axis, FormatNumber(ends.first), FormatNumber(ends.second)));
    if (!label.empty())
    {
        Set(axis + "label " + m_texts.StandIn(label) + (axis == "x" ? " offset 0,0.4" : ""));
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
    m_scales.at(axis).ticks = ticks;
}

void
Plot::Categories(const std::string& axis, const std::vector<Tick>& ticks)
{
    Ticks(axis, ticks);
    m_scales.at(axis).named = true;
}

void
Plot::Label(const std::string& text, const std::string& place, const std::string& style)
{
    Set(fmt::format("label {} at {} {}", m_texts.StandIn(text), place, style));
}

void
Plot::LabelIfRoom(const std::string& text,
                  const std::string& place,
                  const std::string& style,
                  double share)
{
    m_optionalLabels.push_back(
        {fmt::format("set label {} at {} {}\n", m_texts.StandIn(text), place, style),
         static_cast<double>(LengthOf(text)) / share});
}

void
Plot::Draw(const Rows& rows, const std::string& style, const std::string& title)
{
    if (std::any_of(rows.begin(), rows.end(), [](const auto& row) { return !row.empty(); }))
    {
        m_drawn.push_back({Data(rows), style, title});
    }
}

std::vector<std::string>
Plot::Legend() const
{
    std::vector<std::string> titles;
    for (const Drawn& drawn : m_drawn)
    {
        if (!drawn.title.empty())
        {
            titles.push_back(drawn.title);
        }
    }
    return titles;
}

std::set<std::string>
Plot::Rename(const Renaming& names)
{
    // The longest first, so that the name of a whole entry wins over the names of its parts.
    std::vector<std::pair<std::string, std::string>> inOrder(names.begin(), names.end());
    std::ranges::stable_sort(inOrder, std::greater(), [](const auto& one) {
        return one.first.size();
    });
    std::set<std::string> found;
    for (Drawn& drawn : m_drawn)
    {
        // Through a mark that no name has, so that a new name is never renamed again.
        const auto mark = [](std::size_t i) { return fmt::format("{}{}", '\0', i); };
        for (std::size_t i = 0; i < inOrder.size() && !drawn.title.empty(); ++i)
        {
            if (ReplacePart(drawn.title, inOrder[i].first, mark(i)))
            {
                found.insert(inOrder[i].first);
            }
        }
        for (std::size_t i = 0; i < inOrder.size(); ++i)
        {
            ReplacePart(drawn.title, mark(i), inOrder[i].second);
        }
    }
    return found;
}

std::size_t
Plot::LegendRows(double across) const
{
    const std::vector<std::string> legend = Legend();
    const auto columns = static_cast<std::size_t>(
        std::max(1.0, (across - 1) / (LETTER * LongestOf(legend) + SAMPLE)));
    return (legend.size() + columns - 1) / columns;
}

std::string
Plot::LegendCommands(double across, bool print, ScriptTexts& texts) const
{
    std::string entries;
    for (const Drawn& drawn : m_drawn)
    {
        if (!drawn.title.empty())
        {
            const std::string style = ForMedium(drawn.style, print);
            entries += ", \\\n     keyentry " + style.substr(style.find("with ")) + " title " +
                       texts.StandIn(drawn.title);
        }
    }
    return fmt::format(
        "set multiplot\nset margins 0,0,0,0\nunset border\nunset tics\n"
        "set key at screen 0.5, screen 1 center top vertical Left reverse maxrows {} "
        "samplen 2.5 width {:.1f} height 0.2\nplot [0:1][0:1] 2 notitle{}\n"
        "set margins -1,-1,-1,-1\nset tics\n",
        std::max<std::size_t>(LegendRows(across), 1),
        -(print ? 1 - LETTER : 0.3) * LongestOf(Legend()),
        entries);
}

std::string
Plot::Layout(Room room, bool print, ScriptTexts& texts) const
{
    std::string layout;
    if (print || m_growsWithLegend)
    {
        const double top = static_cast<double>(LegendRows(room.across)) + 0.8 + m_spareLines;
        layout += fmt::format("unset key\nset tmargin {:.1f}\n", top);
        room.down -= top;
    }
    std::vector<std::string> names;
    for (const Tick& tick : m_scales.contains("y") ? m_scales.at("y").ticks : std::vector<Tick>())
    {
        names.push_back(tick.label);
    }
    const double across = room.across - std::max(Y_AXIS, LongestOf(names) + 2) - m_spareRight;
    for (const auto& [axis, scale] : m_scales)
    {
        std::vector<Tick> ticks = scale.ticks;
        if (print)
        {
            ticks = axis == "x" ? scale.TicksAcross(across)
                                : scale.TicksDown(std::max(room.down - 3, 2.0));
        }
        std::string list;
        std::vector<std::string> labels;
        for (const Tick& tick : ticks)
        {
            list += (list.empty() ? "" : ", ") + texts.StandIn(labels.emplace_back(tick.label)) +
                    " " + FormatNumber(tick.at);
        }
        layout += list.empty() ? "" : fmt::format("set {}tics ({})\n", axis, list);
        if (axis == "x" && scale.named &&
            (LongestOf(labels) + 0.5) * static_cast<double>(labels.size()) > across)
        {
            layout += "set xtics rotate by 30 right\n";
        }
    }
    for (const OptionalLabel& label : m_optionalLabels)
    {
        layout += label.characters <= room.across ? label.command : "";
    }
    return layout;
}

std::string
Plot::Script(Room room, bool print, ScriptTexts& texts) const
{
    const bool legendApart = print || m_growsWithLegend;
    std::string plots;
    for (const Drawn& drawn : m_drawn)
    {
        plots += (plots.empty() ? "" : ", \\\n     ") + drawn.data + " " + drawn.style +
                 (drawn.title.empty() || legendApart ? " notitle"
                                                     : " title " + texts.StandIn(drawn.title));
    }
    std::string script = "set encoding utf8\n" + m_data;
    script += legendApart ? LegendCommands(room.across, print, texts) : "";
    script += m_settings + Layout(room, print, texts);
    script += "plot " + (plots.empty() ? "NaN notitle" : plots) + "\n";
    return ForMedium(script + (legendApart ? "unset multiplot\n" : ""), print);
}

std::string
Plot::Svg() const
{
    const double across = m_width / (FONT * SCREEN_CHARACTER);
    const double lines =
        m_growsWithLegend ? static_cast<double>(LegendRows(across)) + m_spareLines : 0;
    const double height = m_height + std::ceil(lines * FONT * SCREEN_LINE);
    ScriptTexts texts = m_texts;
    const std::string script = Script({across, height / (FONT * SCREEN_LINE)}, false, texts);
    return texts.DrawSvg(fmt::format("set terminal svg size {},{} dynamic noenhanced font "
                                     "'Arial,{}' background '#ffffff'\n{}",
                                     m_width,
                                     height,
                                     FONT,
                                     script));
}

double
Plot::WidthAskedOn(const Paper& paper) const
{
    constexpr double COLUMN = 8.5 * POINTS_IN_CM;
    constexpr double PAGE = 17.8 * POINTS_IN_CM;
    return paper.width.value_or(m_fitsColumn ? COLUMN : PAGE);
}

std::pair<double, double>
Plot::SizeOn(const Paper& paper) const
{
    const double character = paper.fontSize * CHARACTER;
    const double line = paper.fontSize * PRINT_LINE;
    const double width =
        std::max(WidthAskedOn(paper),
                 (LETTER * std::min(LongestOf(Legend()), 110.0) + SAMPLE) * character);
    const double legend = static_cast<double>(LegendRows(width / character)) * line;
    const double usual =
        m_fitsColumn ? std::min(0.62 * width, 30 * line) : m_height * paper.fontSize / FONT;
    return {width, std::max(paper.height.value_or(usual + legend), legend + LEAST_LINES * line)};
}

bool
Plot::Outgrows(const Paper& paper) const
{
    const auto [width, height] = SizeOn(paper);
    return width > WidthAskedOn(paper) || height > paper.height.value_or(height);
}

std::string
Plot::PdfScript(const Paper& paper, const std::string& file) const
{
    const auto [width, height] = SizeOn(paper);
    const double pixel = paper.fontSize / FONT;
    const double across = width / (paper.fontSize * CHARACTER);
    const double line = paper.fontSize * PRINT_LINE;
    ScriptTexts texts = m_texts;
    const std::string script = Script({across, height / line}, true, texts);
    // The terminal takes a font's size for pixels, at 96 to the inch.
    return fmt::format("set terminal pdfcairo size {:.3f}in,{:.3f}in noenhanced font 'Arial,{}' "
                       "fontscale {:.4f} linewidth {:.2f} pointscale {:.2f} butt\n",
                       (width + 0.1) / 72,
                       (height + 0.1) / 72,
                       FONT,
                       0.75 * pixel,
                       1.3 * pixel,
                       1.05 * pixel) +
           (file.empty() ? "" : "set output '" + file + "'\n") + texts.WrittenOut(script);
}

} // namespace ns3::fever
