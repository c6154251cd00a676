#pragma once

#include "axis.h"
#include "gnuplot.h"
#include "report/paper.h"
#include "style.h"

#include <map>
#include <set>

namespace ns3::fever
{

/// Rows of numbers. An empty row breaks a line.
using Rows = std::vector<std::vector<double>>;

/// New names for the entries of a legend, or for their parts between commas.
using Renaming = std::map<std::string, std::string>;

/// A figure as gnuplot's commands, which can be laid out for the screen or for print.
class Plot
{
  public:
    /// In pixels, on the screen.
    Plot(int width, int height);

    /// A plot of curves under a legend of any length. In print it fits one column of a paper.
    static Plot OfCurves();
    /// Puts the legend above, and makes the plot taller by the legend and by `spareLines`.
    void GrowWithLegend(double spareLines = 0);
    /// In print, where the legend is always above, leaves these lines free beneath it.
    void SpareLinesInPrint(double lines);

    /// Leaves this many characters free on the right.
    void SpareRight(double characters);

    /// The name of a data block with these rows.
    std::string Data(const Rows& rows);
    /// Adds "set `setting`".
    void Set(const std::string& setting);
    /// `axis` is "x", "y" or "cb".
    void Axis(const std::string& axis,
              const std::string& label,
              std::pair<double, double> ends,
              bool logarithmic = false);
    /// In print, those that would overlap are left out. Call Axis() first.
    void Ticks(const std::string& axis, const std::vector<Tick>& ticks);
    /// Ticks that are all drawn, slanted if need be.
    void Categories(const std::string& axis, const std::vector<Tick>& ticks);
    /// `style` follows the place, as in "center front".
    void Label(const std::string& text, const std::string& place, const std::string& style);
    /// The same, but only where the figure is wide enough for `text` to fit in `share` of it.
    void LabelIfRoom(const std::string& text,
                     const std::string& place,
                     const std::string& style,
                     double share);
    /// Plots the rows, if there are any. With an empty `title` they are not in the legend.
    void Draw(const Rows& rows, const std::string& style, const std::string& title = "");

    /// The entries of the legend.
    std::vector<std::string> Legend() const;
    /// Returns the old names that were found. An empty new name drops the entry, or the part.
    std::set<std::string> Rename(const Renaming& names);

    /// Throws std::runtime_error if gnuplot is missing or fails.
    std::string Svg() const;
    /// A script that needs no other file, and writes a PDF to `file`, or else to standard output.
    std::string PdfScript(const Paper& paper, const std::string& file = "") const;
    /// Whether the legend makes the PDF larger than `paper` asks.
    bool Outgrows(const Paper& paper) const;

  private:
    struct Drawn
    {
        std::string data;
        std::string style;
        std::string title;
    };

    struct OptionalLabel
    {
        std::string command;
        double characters; ///< The least width of the figure.
    };

    /// A figure's size in characters and lines of text.
    struct Room
    {
        double across;
        double down;
    };

    std::size_t LegendRows(double across) const;
    double WidthAskedOn(const Paper& paper) const;
    /// In points. It is larger than asked only where the legend leaves no room for the rest.
    std::pair<double, double> SizeOn(const Paper& paper) const;
    /// Draws the legend alone, since gnuplot cuts a legend to the height of the plot that has it.
    std::string LegendCommands(double across, bool print, ScriptTexts& texts) const;
    /// The commands that depend on the room.
    std::string Layout(Room room, bool print, ScriptTexts& texts) const;
    std::string Script(Room room, bool print, ScriptTexts& texts) const;

    int m_width;
    int m_height;
    bool m_fitsColumn = false;
    bool m_growsWithLegend = false;
    double m_spareLines = 0;
    double m_spareRight = 0;
    ScriptTexts m_texts;
    std::string m_data;
    std::string m_settings;
    std::map<std::string, Scale> m_scales;
    std::vector<OptionalLabel> m_optionalLabels;
    std::vector<Drawn> m_drawn;
    std::size_t m_blocks = 0;
};

} // namespace ns3::fever
