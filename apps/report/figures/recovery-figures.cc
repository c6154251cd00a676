#include "run-figures.h"
#include "stored/summary-json.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_MARKS = 150;

class RecoveryDrawing
{
  public:
    RecoveryDrawing(const StoredRun& run, bool logarithmic)
        : m_all(run.recoveries),
          m_perMark((m_all.size() + MOST_MARKS - 1) / MOST_MARKS),
          m_plot(960, 260),
          m_extent(logarithmic)
    {
        m_extent.Include(0);
    }

    /// Where recoveries share a mark, it shows the largest; or, of a bound, the smallest.
    void Add(const std::string& field, const std::string& style, const std::string& title)
    {
        const bool isBound = field.ends_with("_bound");
        const double half = 0.35 * static_cast<double>(m_perMark);
        Rows rows;
        for (std::size_t first = 0; first < m_all.size(); first += m_perMark)
        {
            std::vector<double> values;
            for (std::size_t i = first; i < std::min(first + m_perMark, m_all.size()); ++i)
            {
                const std::optional<double> value = NumberOf(m_all[i], field);
                if (value && m_extent.CanShow(*value) &&
                    (field != "interval" || !m_all[i].contains("latency")))
                {
                    values.push_back(*value);
                }
            }
            if (values.empty())
            {
                continue;
            }
            const auto [least, most] = std::minmax_element(values.begin(), values.end());
            const double x = static_cast<double>(2 * first + m_perMark + 1) / 2;
            m_extent.Include(isBound ? *least : *most);
            rows.push_back(isBound ? std::vector{x - half, *least, 2 * half, 0.0}
                                   : std::vector{x, *most});
        }
        m_plot.Draw(rows, isBound ? "with vectors nohead lw 2 " + style : style, title);
    }

    Plot Finish(const std::string& label)
    {
        m_plot.Set(ByMedium("lmargin at screen 0.165", "lmargin"));
        m_plot.Set("rmargin at screen 0.97");
        m_plot.Axis("y", label, m_extent.Padded(0.08, 0.08), m_extent.IsLogarithmic());
        const bool few = m_all.size() <= 8;
        m_plot.Axis("x",
                    few ? "GST" : "GST, by number",
                    {0.5, static_cast<double>(m_all.size() + m_perMark) - 0.5});
        std::vector<Tick> ticks;
        for (std::size_t i = 0; few && i < m_all.size(); ++i)
        {
            ticks.push_back({static_cast<double>(i + 1),
                             Describe(FromSeconds(NumberOf(m_all[i], "gst").value_or(0)))});
        }
        if (few)
        {
            m_plot.Ticks("x", ticks);
        }
        return m_plot;
    }

    std::string Note() const
    {
        return m_perMark == 1 ? ""
                              : fmt::format(" Each mark is the largest of {} recoveries, and each "
                                            "bound their smallest.",
                                            m_perMark);
    }

  private:
    const std::vector<NamedValues>& m_all;
    std::size_t m_perMark;
    Plot m_plot;
    Extent m_extent;
};

Table
RecoveryData(const StoredRun& run, const std::vector<std::string>& fields)
{
    Table data{fields};
    for (const NamedValues& recovery : run.recoveries)
    {
        std::vector<std::string>& row = data.emplace_back();
        for (const std::string& field : fields)
        {
            row.push_back(TextOf(recovery, field));
        }
    }
    return data;
}

} // namespace

std::vector<Figure>
RecoveryFigures(const StoredRun& run)
{
    const std::string dot = "with points ps 0.8 pt 7 lc rgb " + SeriesColour(0);
    const std::string ring = "with points ps 1.1 lw 1.5 pt 6 lc rgb " + SeriesColour(2);
    const std::string bound = std::string("lc rgb ") + INK;
    RecoveryDrawing time(run, true);
    time.Add("latency", dot, "first QC");
    time.Add("commit_latency", ring, "first commit");
    time.Add("catch_up",
             "with points ps 1.1 lw 1.5 pt 8 lc rgb " + SeriesColour(3),
             "all caught up");
    time.Add("interval", std::string("with points pt 2 lw 2 lc rgb ") + RED, "no QC this long");
    time.Add("latency_bound", bound, "bound, k(f*+3)Γ");
    std::vector<Figure> figures{
        {"recoveries",
         "Time from each GST",
         "A GST is the end of an outage. The marks are the times from each GST to a correct "
         "leader's first QC, to the first new commit, and until every correct node has caught up. "
         "If the chain kept going during the outage, read only the time to catch up. f* is the "
         "number of faulty leaders around the GST." +
             time.Note(),
         time.Finish("time after GST (s, log scale)"),
         RecoveryData(run, run.recoveryFields),
         run.recoveries.size() == 1}};
    if (std::none_of(run.recoveries.begin(), run.recoveries.end(), [](const NamedValues& recovery) {
            return recovery.contains("words");
        }))
    {
        return figures;
    }
    RecoveryDrawing words(run, false);
    words.Add("pacemaker_messages", dot, "pacemaker, from GST+2Δ");
    words.Add("words", ring, "all words, from GST+Δ");
    words.Add("word_bound", bound, "bound, 2(f*+3)n");
    figures.push_back({"recovery-words",
                       "Words after each GST",
                       "What correct nodes sent before the first QC, from Δ or 2Δ after each GST. "
                       "The bound applies only to "
                       "the pacemaker's own messages." +
                           words.Note(),
                       words.Finish("words or messages"),
                       RecoveryData(run, {"gst", "words", "pacemaker_messages", "word_bound"}),
                       run.recoveries.size() == 1});
    return figures;
}

} // namespace ns3::fever
