#pragma once

#include <string>
#include <vector>

namespace ns3::fever
{

/**
 * The texts of one script. gnuplot can run commands, so no text goes into a script as it is. A
 * stand-in of the same length does, and is replaced in the SVG, or by an escaped string.
 */
class ScriptTexts
{
  public:
    /// What to write in a command where `text` should appear. A long text is cut short.
    std::string StandIn(const std::string& text);

    /// Throws std::runtime_error if gnuplot is missing or fails.
    std::string DrawSvg(const std::string& script) const;
    /// The script with the texts themselves, escaped so that gnuplot only prints them.
    std::string WrittenOut(const std::string& script) const;

  private:
    std::vector<std::string> m_texts;
};

/// What a script for the terminal `pdfcairo` draws. Throws as DrawSvg() does.
std::string DrawPdf(const std::string& script);

/// Throws std::runtime_error if gnuplot is missing, or cannot draw.
void RequireGnuplot();

/// Text that is safe in HTML and in XML, in an attribute too.
std::string HtmlEscaped(const std::string& text);

} // namespace ns3::fever
