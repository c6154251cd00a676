#pragma once

#include "report/figures/figure.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

enum class Tone
{
    GOOD,
    DOUBTFUL,
    BAD,
};

/// A report: one HTML page that needs no other file, and its figures. It takes text, never HTML.
class Page
{
  public:
    Page(const std::string& title, const std::string& subtitle);

    /// A banner that comes before all else but the title.
    void Lead(Tone tone, const std::string& text);
    void Heading(const std::string& text);
    void Subheading(const std::string& text);
    void Paragraph(const std::string& text);
    void Banner(Tone tone, const std::string& text);
    /// Large values, each over its name.
    void Facts(const std::vector<std::pair<std::string, std::string>>& facts);
    /// Shows the first rows, and says where the others are.
    void Add(const Table& table, const std::string& rest = "");
    void Add(Figure figure);
    /// Preformatted, and folded away under `summary`.
    void Listing(const std::string& summary, const std::string& text);

    /// Renames entries in every legend. Throws InputError if no legend has one of the old names.
    void Rename(const Renaming& names);

    /// The figures whose legends make their PDFs larger than `paper` asks.
    std::vector<std::string> Outgrowing(const Paper& paper) const;

    /// Writes report.html and figures/, in place of any earlier report's. With `paper`, that
    /// includes PDFs. Without `force` it throws InputError, and writes nothing, if that would
    /// replace a file of the user's.
    void Save(const std::filesystem::path& folder,
              bool force,
              const std::optional<Paper>& paper) const;

  private:
    std::string m_title;
    std::string m_lead;
    std::string m_body;
    /// Each figure, with its place in `m_body`.
    std::vector<std::pair<std::size_t, Figure>> m_figures;
};

} // namespace ns3::fever
