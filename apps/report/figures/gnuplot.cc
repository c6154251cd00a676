#include "gnuplot.h"

#include "support/files/text-file.h"
#include "support/process/interrupt.h"
#include "support/process/run-program.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ns3::fever
{
namespace
{

/// Begins and pads a stand-in. Neither our scripts nor gnuplot's SVG have it anywhere else.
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

std::string
AsUtf8(const std::string& text)
{
    return IsUtf8(text) ? text : DecodeText("", Printable(text)).text;
}

/// gnuplot substitutes commands and macros before it reads octal escapes, so those are inert.
std::string
GnuplotString(const std::string& text, bool isFormat)
{
    std::string quoted = "\"";
    for (const char c : AsUtf8(text))
    {
        if (std::string_view("\"'`\\@#$").find(c) != std::string::npos)
        {
            // After a leading 0, gnuplot reads four digits.
            quoted += fmt::format("\\{:0{}o}", static_cast<int>(c), c < '@' ? 4 : 3);
        }
        else
        {
            quoted.append(c == '%' && isFormat ? 2 : 1, c);
        }
    }
    return quoted + '"';
}

/// What gnuplot prints, which is whole only if it has `ending`.
std::string
RunGnuplot(const std::string& script, const char* ending)
{
    ProgramResult result = RunProgram({"gnuplot", "--default-settings"}, script);
    ThrowIfInterrupted();
    if (!result.found)
    {
        throw std::runtime_error("figures need gnuplot; install it (on Debian, gnuplot-nox)");
    }
    if (!result.succeeded || result.output.find(ending) == std::string::npos)
    {
        throw std::runtime_error("gnuplot drew no figure: " +
                                 Printable(result.errors.substr(result.errors.rfind('\n') + 1)));
    }
    return std::move(result.output);
}

} // namespace

std::string
ScriptTexts::StandIn(const std::string& text)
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
ScriptTexts::DrawSvg(const std::string& script) const
{
    const std::string drawn = RunGnuplot(script, "</svg>");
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

std::string
ScriptTexts::WrittenOut(const std::string& script) const
{
    std::string written;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = script.find(STAND_IN, done)) != std::string::npos;)
    {
        // The label of a tick is a format, as for printf.
        const std::size_t line = script.rfind('\n', at) + 1;
        const bool isTick = script.substr(line, at - line).find("tics (") != std::string::npos;
        written += script.substr(done, at - 1 - done) +
                   GnuplotString(m_texts.at(std::strtoul(&script[at + 1], nullptr, 10)), isTick);
        done = script.find('\'', at) + 1;
    }
    return written + script.substr(done);
}

std::string
DrawPdf(const std::string& script)
{
    return RunGnuplot(script + "unset output\n", "%%EOF");
}

void
RequireGnuplot()
{
    RunGnuplot("set terminal svg\nplot x\n", "</svg>");
}

std::string
HtmlEscaped(const std::string& text)
{
    std::string safe;
    for (const char c : AsUtf8(text))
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

} // namespace ns3::fever
