#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

constexpr const char* INK = "'#222222'";
constexpr const char* GREY = "'#777777'";
constexpr const char* RED = "'#c4261d'";

/// Colours that stay apart for colour-blind readers, quoted for gnuplot. They repeat after eight.
std::string SeriesColour(std::size_t index);

/// Text that is safe in HTML and in XML, in an attribute too.
std::string HtmlEscaped(const std::string& text);

/// Throws std::runtime_error if gnuplot is missing, or cannot draw.
void RequireGnuplot();

/// Rows of numbers. An empty row breaks a line.
using Rows = std::vector<std::vector<double>>;

struct Tick
{
    double at;
    std::string label;
};

/// The extent of an axis, grown from what must fit on it.
class Extent
{
  public:
    explicit Extent(bool logarithmic = false);

    /// A logarithmic axis has no room for what is not positive.
    bool CanShow(double value) const;
    void Include(double value);
    bool IsLogarithmic() const;
    /// The ends, each moved out by that share of the length.
    std::pair<double, double> Padded(double below, double above) const;

  private:
    bool m_logarithmic;
    std::optional<std::pair<double, double>> m_ends;
};

/**
 * A gnuplot script, and the SVG that it gives.
 *
 * gnuplot can run commands, so it never sees text: it lays out a stand-in of the same length, which
 * is replaced in the SVG.
 */
class Plot
{
  public:
    Plot(int width, int height);

    /// What to write in a command where `text` should appear.
    std::string Text(const std::string& text);
    /// The name of a data block with these rows.
    std::string Data(const Rows& rows);

    /// Adds "set `setting`".
    void Set(const std::string& setting);
    /// `axis` is "x", "y" or "cb".
    void Axis(const std::string& axis,
              const std::string& label,
              std::pair<double, double> ends,
              bool logarithmic = false);
    void Ticks(const std::string& axis, const std::vector<Tick>& ticks);
    /// `style` follows the place, as in "center front".
    void Label(const std::string& text, const std::string& place, const std::string& style);
    /// Plots the rows, if there are any. With an empty `title` they are not in the key.
    void Draw(const Rows& rows, const std::string& style, const std::string& title = "");

    /// Throws std::runtime_error if gnuplot is missing or fails.
    std::string Svg() const;

  private:
    std::string m_script;
    std::string m_plots;
    std::vector<std::string> m_texts;
    std::size_t m_blocks = 0;
};

} // namespace ns3::fever
