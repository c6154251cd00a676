#include "page.h"

#include "report/written-files.h"
#include "support/files/output-file.h"
#include "support/input-error.h"
#include "support/tables/csv.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_ROWS = 25;

constexpr const char* PAGE_HEAD = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<style>
body { font: 15px/1.5 system-ui, Arial, sans-serif; color: #222; background: #fff;
       max-width: 960px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h1 { font-size: 1.6em; margin: 0; }
h2 { font-size: 1.25em; margin: 1.8em 0 .5em; border-bottom: 1px solid #ddd; }
h3 { font-size: 1em; margin: 0; }
h3.over-table { margin: 1.4em 0 .3em; }
.quiet, figcaption, dt { color: #5c5c5c; font-size: .9em; }
.banner { padding: .7em 1em; border-left: 5px solid; font-weight: 600; }
.good { color: #14602e; background: #e8f5ec; }
.doubtful { color: #7a4d00; background: #fdf3dc; }
.bad { color: #a31d15; background: #fdeae8; }
dl { display: flex; flex-wrap: wrap; gap: .6em 2em; }
dl div { display: flex; flex-direction: column-reverse; }
dd { margin: 0; font-size: 1.3em; white-space: nowrap; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: .92em; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .25em .7em; border-bottom: 1px solid #e6e6e6; }
td.good, td.bad, td.short { white-space: nowrap; }
figure { margin: 1.4em 0; break-inside: avoid; }
svg { display: block; width: 100%; min-width: 640px; height: auto; }
pre { background: #f6f6f6; padding: 1em; overflow-x: auto; }
summary { cursor: pointer; color: #0b5d96; font-size: .9em; }
</style>
)";

std::string
Element(const std::string& tag, const std::string& text, const std::string& style = "")
{
    return fmt::format("<{}{}>{}</{}>",
                       tag,
                       style.empty() ? "" : " class=\"" + style + "\"",
                       HtmlEscaped(text),
                       tag);
}

std::string
TableHtml(const Table& table, std::size_t most, const std::string& rest)
{
    std::string html = "<div class=\"wide\"><table>\n";
    for (std::size_t row = 0; row < std::min(table.size(), most + 1); ++row)
    {
        html += "<tr>";
        for (const std::string& cell : table[row])
        {
            const bool bad = cell == "violated" || cell == "no QC" || cell == "no quorum" ||
                             cell == "no certificate";
            const char* const plain = cell == "held" ? "good" : (cell.size() < 28 ? "short" : "");
            const std::optional<double> number = NumberIn(cell);
            const bool fraction = number && cell.find('.') != std::string::npos;
            html += row == 0
                        ? Element("th", cell)
                        : Element("td", fraction ? Rounded(*number) : cell, bad ? "bad" : plain);
        }
        html += "</tr>\n";
    }
    html += "</table></div>\n";
    if (table.size() > most + 1)
    {
        html += Element("p", CountOf(table.size() - most - 1, "more row") + " in " + rest, "quiet");
    }
    return html;
}

/// gnuplot gives every figure the same ids, and a page may hold each only once.
std::string
WithOwnIds(std::string svg, std::size_t number)
{
    for (const std::string stem : {"gpPt", "gpDot", "gpPat", "gnuplot_", "textbox", "greybox"})
    {
        for (const char* before : {"id='", "id=\"", "'#", "(#"})
        {
            const std::string found = before + stem;
            for (std::size_t at = 0; (at = svg.find(found, at)) != std::string::npos; ++at)
            {
                if (svg[svg.find_last_of("<>", at)] ==
                    '<') // Only within a tag: a user's text must not change.
                {
                    svg.insert(at + found.size() - stem.size(), fmt::format("f{}", number));
                }
            }
        }
    }
    return svg;
}

std::string
BannerHtml(Tone tone, const std::string& text)
{
    constexpr std::array STYLES{"banner good", "banner doubtful", "banner bad"};
    return Element("p", text, STYLES.at(static_cast<std::size_t>(tone))) + "\n";
}

std::string
FigureHtml(const Figure& figure, const std::string& svg, bool printed)
{
    constexpr std::size_t MOST_DATA_ROWS = 100;
    const auto link = [&figure](const char* extension, const char* text) {
        return fmt::format(R"( <a href="figures/{}.{}">{}</a>)",
                           HtmlEscaped(figure.name),
                           extension,
                           text);
    };
    return fmt::format("<figure>{}\n<div class=\"wide\">{}</div>\n<figcaption>{}</figcaption>\n",
                       Element("h3", figure.title),
                       svg,
                       HtmlEscaped(figure.caption) + link("svg", "SVG") + link("csv", "CSV") +
                           (printed ? link("pdf", "PDF") + link("gp", "Script") : "")) +
           (figure.data.size() > MOST_DATA_ROWS
                ? ""
                : "<details><summary>Data</summary>" + TableHtml(figure.data, MOST_DATA_ROWS, "") +
                      "</details>") +
           "</figure>\n";
}

std::string
CsvOf(const Table& table)
{
    std::string text;
    for (const std::vector<std::string>& row : table)
    {
        text += CsvLine(row);
    }
    return text;
}

} // namespace

Page::Page(const std::string& title, const std::string& subtitle)
    : m_title(title),
      m_body(Element("p", subtitle, "quiet") + "\n")
{
}

void
Page::Lead(Tone tone, const std::string& text)
{
    m_lead += BannerHtml(tone, text);
}

void
Page::Heading(const std::string& text)
{
    m_body += Element("h2", text) + "\n";
}

void
Page::Subheading(const std::string& text)
{
    m_body += Element("h3", text, "over-table") + "\n";
}

void
Page::Paragraph(const std::string& text)
{
    m_body += Element("p", text) + "\n";
}

void
Page::Banner(Tone tone, const std::string& text)
{
    m_body += BannerHtml(tone, text);
}

void
Page::Facts(const std::vector<std::pair<std::string, std::string>>& facts)
{
    m_body += "<dl>\n";
    for (const auto& [name, value] : facts)
    {
        m_body += "<div>" + Element("dt", name) + Element("dd", value) + "</div>\n";
    }
    m_body += "</dl>\n";
}

void
Page::Add(const Table& table, const std::string& rest)
{
    m_body += TableHtml(table, rest.empty() ? table.size() : MOST_ROWS, rest);
}

void
Page::Add(Figure figure)
{
    m_figures.emplace_back(m_body.size(), std::move(figure));
}

void
Page::Listing(const std::string& summary, const std::string& text)
{
    m_body += "<details>" + Element("summary", summary) + Element("pre", text) + "</details>\n";
}

void
Page::Rename(const Renaming& names)
{
    std::vector<std::string> known;
    std::set<std::string> found;
    for (auto& [place, figure] : m_figures)
    {
        std::ranges::copy(figure.plot.Legend(), std::back_inserter(known));
        found.merge(figure.plot.Rename(names));
    }
    for (const auto& [name, other] : names)
    {
        if (!found.contains(name))
        {
            throw InputError("--legend: no legend has " + Quoted(name) +
                             (known.empty() ? "; remove it" : "; " + Suggest(name, known)));
        }
    }
}

std::vector<std::string>
Page::Outgrowing(const Paper& paper) const
{
    std::vector<std::string> names;
    for (const auto& [place, figure] : m_figures)
    {
        if (figure.plot.Outgrows(paper))
        {
            names.push_back(figure.name);
        }
    }
    return names;
}

void
Page::Save(const std::filesystem::path& folder, bool force, const std::optional<Paper>& paper) const
{
    std::vector<std::string> names;
    std::vector<std::string> texts;
    const auto add = [&](const std::string& name, std::string text) {
        names.push_back(name);
        texts.push_back(std::move(text));
    };
    std::string body;
    std::size_t done = 0;
    for (const auto& [place, figure] : m_figures)
    {
        const std::string stem = "figures/" + figure.name;
        add(stem + ".svg", figure.plot.Svg());
        body += m_body.substr(done, place - done);
        done = place;
        if (!figure.trivial)
        {
            body += FigureHtml(figure, WithOwnIds(texts.back(), texts.size()), paper.has_value());
        }
        add(stem + ".csv", CsvOf(figure.data));
        if (paper)
        {
            add(stem + ".pdf", DrawPdf(figure.plot.PdfScript(*paper)));
            add(stem + ".gp", figure.plot.PdfScript(*paper, figure.name + ".pdf"));
        }
    }
    add(PAGE_FILE,
        PAGE_HEAD + Element("title", m_title) + "\n</head>\n<body>\n" + Element("h1", m_title) +
            "\n" + m_lead + body + m_body.substr(done) + "</body>\n</html>\n");

    WrittenFiles written(folder);
    if (!force)
    {
        written.RefuseToReplace(names);
    }
    // What another command exported is still true of these results, so it stays.
    written.Remove([&paper](const std::string& name) {
        return name == PERFETTO_FILE ||
               (!paper && (name.ends_with(".pdf") || name.ends_with(".gp")));
    });
    for (std::size_t i = 0; i < names.size(); ++i)
    {
        std::filesystem::create_directories((folder / names[i]).parent_path());
        WriteWholeFile(folder / names[i], texts[i]);
        written.Add(names[i]);
    }
}

} // namespace ns3::fever
