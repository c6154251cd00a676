#include "figure-request.h"

#include "expression.h"
#include "scenario/codecs.h"
#include "scenario/dotted-entries.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::fever
{
namespace
{

std::vector<Setting>
OneOrMany(const Setting& setting)
{
    return setting.IsList() ? setting.AsList() : std::vector{setting};
}

class FigureReader
{
  public:
    explicit FigureReader(const std::vector<std::string>& keys)
        : m_keys(keys)
    {
    }

    FigureRequest Read(const Setting& table, std::size_t number) const
    {
        FigureRequest figure;
        figure.name = fmt::format("figure-{}", number);
        const Codec<std::string> formula{Formula};
        const Codec<std::vector<Plotted>> curves{Curves};
        Fields()
            .Add("name", figure.name, Codec<std::string>{FileName})
            .Add("title", figure.title, TextCodec())
            .Add("x", figure.x, formula)
            .Add("y", figure.y, curves)
            .Add("reference", figure.references, curves)
            .Add("colour", figure.colour, formula)
            .Add("x_label", figure.xLabel, TextCodec())
            .Add("y_label", figure.yLabel, TextCodec())
            .Add("colour_label", figure.colourLabel, TextCodec())
            .Add("along", figure.along, TextCodec())
            .Allow("x_range")
            .Allow("y_range")
            .Allow("cdf")
            .Allow("legend")
            .Allow("series")
            .Allow("log")
            .Allow("where")
            .Read(table);
        if (table.Find("cdf"))
        {
            ReadCdf(table, figure);
        }
        else
        {
            Require(table, "x", "\"nodes\"");
            Require(table, "y", "\"recovery.latency\"");
        }
        ReadLegend(table, figure);
        if (const std::optional<Setting> series = table.Find("series"))
        {
            for (const Setting& column : OneOrMany(*series))
            {
                figure.series.push_back(column.AsString());
            }
        }
        ReadLog(table, figure);
        ReadWhere(table, figure);
        figure.xRange = RangeIn(table, "x_range", figure.logX);
        figure.yRange = RangeIn(table, "y_range", figure.logY);
        if (table.Find("along"))
        {
            CheckAlong(table.At("along"), figure);
        }
        if (figure.cdf && figure.logY)
        {
            table.At("log").Fail("a CDF runs from 0 to 100%, so only x can be logarithmic");
        }
        if (!figure.colour.empty())
        {
            CheckMap(table, figure);
        }
        else if (figure.logColour || !figure.colourLabel.empty())
        {
            table.Fail("only a map has a colour scale; add a colour, as in colour = \"recovered\"");
        }
        return figure;
    }

  private:
    static std::string FileName(const Setting& setting)
    {
        std::string name = setting.AsString();
        const auto isPlain = [](unsigned char c) {
            return std::isalnum(c) != 0 || c == '-' || c == '_';
        };
        if (name.empty() || name.size() > 80 || !std::all_of(name.begin(), name.end(), isPlain))
        {
            setting.Fail("this names the figure's files; use up to 80 letters, digits, - and _, "
                         "and put other text in title");
        }
        return name;
    }

    bool IsSwept(const std::string& column) const
    {
        return std::find(m_keys.begin(), m_keys.end(), column) != m_keys.end();
    }

    static std::string Formula(const Setting& setting)
    {
        std::string text = setting.AsText();
        setting.Blame([&text] { return Expression(text); });
        return text;
    }

    /// An expression, a list of them, or a table of them by label.
    static std::vector<Plotted> Curves(const Setting& setting)
    {
        std::vector<Plotted> curves;
        if (setting.IsTable())
        {
            for (const auto& [label, value] : setting.AsTable())
            {
                curves.push_back({label, Formula(value)});
            }
        }
        else
        {
            for (const Setting& value : OneOrMany(setting))
            {
                curves.push_back({value.AsText(), Formula(value)});
            }
        }
        if (curves.empty())
        {
            setting.Fail("this is empty; name a column, such as \"recovery.latency\"");
        }
        return curves;
    }

    static void ReadLog(const Setting& table, FigureRequest& figure)
    {
        const std::optional<Setting> log = table.Find("log");
        for (const Setting& item : log ? OneOrMany(*log) : std::vector<Setting>())
        {
            const std::string axis = ChoiceCodec({"x", "y", "xy", "colour"}).read(item);
            figure.logX = figure.logX || axis.starts_with('x');
            figure.logY = figure.logY || axis.ends_with('y');
            figure.logColour = figure.logColour || axis == "colour";
        }
    }

    static void ReadWhere(const Setting& table, FigureRequest& figure)
    {
        const std::optional<Setting> where = table.Find("where");
        if (!where)
        {
            return;
        }
        if (!where->IsTable())
        {
            figure.condition = Formula(*where);
            return;
        }
        for (const auto& [column, values] : DottedEntries(*where))
        {
            std::vector<std::string>& allowed = figure.only[column];
            for (const Setting& value : OneOrMany(values))
            {
                allowed.push_back(LabelOf(value));
            }
            if (allowed.empty())
            {
                values.Fail("this allows no run; list values, and write an empty list as [[]]");
            }
        }
    }

    static std::optional<std::pair<double, double>> RangeIn(const Setting& table,
                                                            const std::string& key,
                                                            bool logarithmic)
    {
        const std::optional<Setting> range = table.Find(key);
        if (!range)
        {
            return std::nullopt;
        }
        constexpr double MOST = 1e30;
        const std::vector<double> ends = range->IsList()
                                             ? ListCodec(NumberCodec(-MOST, MOST)).read(*range)
                                             : std::vector<double>();
        if (ends.size() != 2 || ends[1] - ends[0] <= 1e-6 * std::abs(ends[1]) ||
            (logarithmic && ends[0] <= 0))
        {
            range->Fail("give the axis's lower and upper end as numbers, as in [0.1, 20]; on a log "
                        "axis, both must be above 0");
        }
        if (table.Find("colour"))
        {
            range->Fail("a map has a cell for each value; choose the values with where");
        }
        return std::pair(ends[0], ends[1]);
    }

    static void ReadCdf(const Setting& table, FigureRequest& figure)
    {
        ChoiceCodec({"tx_latency"}).read(table.At("cdf"));
        figure.cdf = true;
        for (const char* key : {"x", "y", "along", "reference", "colour"})
        {
            if (table.Find(key))
            {
                table.At(key).Fail("a CDF has its own axes, and a curve for each point of the "
                                   "sweep; remove this, and choose the curves with where");
            }
        }
    }

    static void ReadLegend(const Setting& table, FigureRequest& figure)
    {
        const std::optional<Setting> legend = table.Find("legend");
        if (!legend)
        {
            return;
        }
        if (!legend->IsTable() || !figure.colour.empty())
        {
            legend->Fail(figure.colour.empty() ? "write a table of new names, as in legend = { "
                                                 "\"pacemaker = fever\" = \"Fever\" }"
                                               : "a map has no legend; use colour_label");
        }
        for (const auto& [name, value] : DottedEntries(*legend))
        {
            figure.legend[name] = value.AsText();
        }
    }

    void CheckAlong(const Setting& along, const FigureRequest& figure) const
    {
        if (!IsSwept(figure.along))
        {
            along.Fail(
                Quoted(figure.along) + " is not swept; " +
                (m_keys.empty() ? "list its values under [sweep]" : Suggest(figure.along, m_keys)));
        }
        if (!figure.colour.empty())
        {
            along.Fail("a map has no curves; remove this, or remove colour");
        }
        if (std::ranges::count(figure.series, figure.along) > 0)
        {
            along.Fail("this key is in series too, so each curve would have one point; remove it "
                       "from series");
        }
    }

    void CheckMap(const Setting& table, const FigureRequest& figure) const
    {
        if (!IsSwept(figure.x) || figure.y.size() != 1 || !IsSwept(figure.y[0].expression) ||
            figure.x == figure.y[0].expression)
        {
            table.At("colour").Fail("a map needs two swept keys as x and y; this sweep has " +
                                    (m_keys.empty() ? "none" : QuotedList(m_keys)));
        }
        if (!figure.references.empty() || figure.logX || figure.logY)
        {
            table.At("colour").Fail(
                "a map has a cell for each value, so no reference and no log x or y; remove them");
        }
    }

    const std::vector<std::string>& m_keys;
};

} // namespace

std::vector<FigureRequest>
ReadFigures(const Setting& list, const std::vector<std::string>& keys)
{
    std::vector<FigureRequest> figures;
    std::set<std::string> names;
    for (const Setting& table : list.AsList())
    {
        figures.push_back(FigureReader(keys).Read(table, figures.size() + 1));
        if (!names.insert(figures.back().name).second)
        {
            table.At("name").Fail("another figure has this name; give each its own");
        }
    }
    return figures;
}

} // namespace ns3::fever
