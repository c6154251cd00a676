#include "number-readings.h"

#include "long-table.h"
#include "support/text/lists.h"
#include "support/text/words.h"
#include "topology/geography.h"
#include "topology/graphs/connectivity.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

namespace ns3::fever
{
namespace
{

using CellTexts = std::vector<std::string>;

CellTexts
CellsOf(const TextRow& row, std::size_t first = 0)
{
    return {row.cells.begin() + std::min(first, row.Width()), row.cells.begin() + row.Width()};
}

CellTexts
FirstColumnOf(std::span<const TextRow> rows)
{
    CellTexts cells(rows.size());
    std::ranges::transform(rows, cells.begin(), [](const TextRow& row) { return row.cells[0]; });
    return cells;
}

CellTexts
CountingFrom(std::size_t first, std::size_t count)
{
    CellTexts cells(count);
    std::ranges::generate(cells, [&] { return std::to_string(first++); });
    return cells;
}

/// Whether the cells are 0, 1, 2 and so on, or 1, 2, 3.
bool
IsCounting(const CellTexts& cells)
{
    return cells == CountingFrom(0, cells.size()) || cells == CountingFrom(1, cells.size());
}

bool
AreDistinctNames(const CellTexts& cells)
{
    std::set<std::string> seen{""};
    return std::ranges::all_of(cells, [&](const std::string& cell) {
        return seen.insert(FoldName(cell)).second;
    });
}

/// What the row of text above the numbers speaks of.
struct RowAbove
{
    explicit RowAbove(const NumberBlock& block)
        : cells(block.above != nullptr ? CellsOf(*block.above) : CellTexts())
    {
        const auto hasAxis = [&](MapAxis axis) {
            return std::ranges::any_of(cells, [&](const auto& c) { return NamesAxis(c, axis); });
        };
        DelayNotation notation;
        const std::string whole = fmt::format("{}", fmt::join(cells, " "));
        notation.Learn(whole);
        delays = NamesDelay(whole) || notation.unit || notation.roundTrip;
        ends = NamesBothEnds(cells);
        axes = hasAxis(MapAxis::LATITUDE) && hasAxis(MapAxis::LONGITUDE);
    }

    /// Whether it could be the names of this many sites. Words that speak of delays are a title.
    bool MayName(std::size_t sites, bool spaced) const
    {
        return cells.size() == sites && !(spaced && delays) && AreDistinctNames(cells) &&
               std::ranges::none_of(cells, LooksLikeDelay);
    }

    CellTexts cells;
    bool delays = false;
    bool ends = false;
    bool axes = false;
};

/// Whether some row has two different numbers and then a zero, as a matrix does and pairs seldom
/// do.
bool
HasPairAtZero(std::span<const TextRow> rows)
{
    return std::ranges::any_of(rows, [](const TextRow& row) {
        return row.Cell(0) != row.Cell(1) && DelayNotation().Nanos(row.Cell(2)) == 0.0;
    });
}

/// Whether the first two columns, taken as numbers of sites, join all those sites together.
bool
JoinsNumberedSites(std::span<const TextRow> rows)
{
    std::map<std::string_view, std::size_t> sites;
    std::vector<RouterPair> pairs;
    for (const TextRow& row : rows)
    {
        const std::size_t from = sites.try_emplace(row.Cell(0), sites.size()).first->second;
        pairs.emplace_back(from, sites.try_emplace(row.Cell(1), sites.size()).first->second);
    }
    return std::ranges::count(LargestConnectedPart(sites.size(), pairs), false) == 0;
}

/// Whether, for most triangles with a corner at the first site, one side is half as long again as
/// the other two together. Measured delays stray that far for few.
bool
MarginBreaksTriangles(const MatrixShape& matrix)
{
    const auto value = [&](std::size_t row, std::size_t column) {
        return DelayNotation().Nanos(matrix.Cell(row, column)).value_or(0);
    };
    std::size_t triangles = 0;
    std::size_t broken = 0;
    for (std::size_t i = 1; i < matrix.Size(); ++i)
    {
        for (std::size_t j = 1; j < i; ++j)
        {
            std::array sides{value(0, i), value(0, j), value(i, j)};
            std::ranges::sort(sides);
            triangles += sides[0] > 0 ? 1 : 0;
            broken += sides[0] > 0 && sides[2] > 1.5 * (sides[0] + sides[1]) ? 1 : 0;
        }
    }
    return 2 * broken > triangles;
}

/// Whether the first row and column are numbers of another kind than the rest: whole among
/// decimals, ten times as large, as the numbers of networks are, or no distances from any one site.
bool
MarginStandsOut(const MatrixShape& matrix)
{
    double leastName = HUGE_VAL;
    double mostDelay = 0;
    bool wholeDelays = false;
    for (std::size_t i = 1; i < matrix.Size(); ++i)
    {
        if (!IsWholeNumber(matrix.Cell(0, i)) || matrix.Cell(0, i) != matrix.Cell(i, 0))
        {
            return false;
        }
        leastName = std::min(leastName, DelayNotation().Nanos(matrix.Cell(0, i)).value_or(0));
        for (std::size_t j = 1; j < i; ++j)
        {
            mostDelay = std::max(mostDelay, DelayNotation().Nanos(matrix.Cell(i, j)).value_or(0));
            wholeDelays = wholeDelays || IsWholeNumber(matrix.Cell(i, j));
        }
    }
    return matrix.Size() > 3 && mostDelay > 0 &&
           (!wholeDelays || leastName > 10 * mostDelay || MarginBreaksTriangles(matrix));
}

class ReadingFinder
{
  public:
    ReadingFinder(const NumberBlock& block, bool spaced)
        : m_block(block),
          m_above(block),
          m_whole(MatrixShape::Of(block.rows)),
          m_spaced(spaced)
    {
    }

    std::vector<NumberReading> Find()
    {
        if (!m_block.named)
        {
            TryNumbersAsNames();
            TryMatrix();
            TryTriangle();
            TryNumbersAbove();
        }
        TryNamesBeside();
        if (!m_block.named)
        {
            TryPairsAndSites();
        }
        return std::move(m_readings);
    }

  private:
    NumberReading& Add(TableLayout layout,
                       const MatrixShape& matrix,
                       CellTexts names,
                       const std::string& description,
                       bool fits)
    {
        const std::string& stated = m_block.statedSites;
        fits = fits && (stated.empty() || stated == std::to_string(matrix.Size()));
        return m_readings.emplace_back(
            NumberReading{layout,
                          fmt::format(fmt::runtime(description), CountOf(matrix.Size(), "site")),
                          fits,
                          false,
                          matrix,
                          std::move(names)});
    }

    /// ",1,2" above "1,0,80". A symmetric matrix also has the same first row and first column.
    void TryNumbersAsNames()
    {
        const TextRow& top = m_block.rows[0];
        const auto body = m_block.rows.subspan(1);
        std::optional<Grid> grid = GridUnder(top, body);
        if (!grid || !AreDistinctNames(CellsOf(grid->header, 1)))
        {
            return;
        }
        const CellTexts names = CellsOf(grid->header, 1);
        const bool noCorner = grid->header.Cell(0).empty();
        // In a matrix the corner is on the diagonal, and is written as the rest of the diagonal is.
        bool oddCorner = noCorner;
        for (std::size_t i = 1; m_whole && i < m_whole->Size(); ++i)
        {
            oddCorner = oddCorner && !m_whole->Cell(i, i).empty();
        }
        const bool counts = IsCounting(names) && names == FirstColumnOf(body);
        m_hasNames = oddCorner || (noCorner && counts && (names[0] == "0" || names.size() > 2));
        const bool inDoubt =
            (counts && (noCorner || names[0] == "0")) ||
            (m_whole && (IsBlankCell(grid->header.Cell(0)) || counts) && MarginStandsOut(*m_whole));
        m_readings.push_back({TableLayout::SQUARE,
                              fmt::format("a table of {}, named by the numbers in its first row "
                                          "and column",
                                          CountOf(names.size(), "site")),
                              m_hasNames || inDoubt});
        m_readings.back().grid = std::move(grid);
    }

    void TryMatrix()
    {
        if (!m_whole)
        {
            return;
        }
        const bool fits = !m_hasNames && m_whole->LooksLikeDelays();
        const bool named = m_above.MayName(m_whole->Size(), m_spaced);
        if (named)
        {
            Add(TableLayout::SQUARE,
                *m_whole,
                m_above.cells,
                "a table of {}, named by the row above its numbers",
                fits)
                .certain = !m_spaced;
        }
        Add(TableLayout::MATRIX,
            *m_whole,
            CountingFrom(0, m_whole->Size()),
            "a matrix of {} with no names, numbered from 0",
            fits && !named);
    }

    void TryTriangle()
    {
        const std::optional<MatrixShape> larger =
            m_whole ? m_whole->BesideDiagonal() : std::nullopt;
        if (!m_whole || !larger)
        {
            return;
        }
        const bool named = m_above.MayName(larger->Size(), m_spaced);
        Add(TableLayout::TRIANGLE,
            *larger,
            named ? m_above.cells : CountingFrom(0, larger->Size()),
            named ? "a triangle of {} without its diagonal, named above"
                  : "a triangle of {} without its diagonal, numbered from 0",
            2 * m_whole->VoidsOnDiagonal() < m_whole->Size() &&
                !m_above.MayName(m_whole->Size(), m_spaced));
    }

    /// "0,1,2" above a matrix, as pandas writes one without its index.
    void TryNumbersAbove()
    {
        const CellTexts names = CellsOf(m_block.rows[0]);
        const auto matrix = MatrixShape::Of(m_block.rows.subspan(1));
        if (matrix && names.size() == matrix->Size() && AreDistinctNames(names))
        {
            const bool voids = matrix->VoidsOnDiagonal() == matrix->Size();
            // Up to three columns may well be pairs, so those need both marks.
            const bool fits = names.size() <= 3 ? IsCounting(names) && voids
                              : IsCounting(names)
                                  ? matrix->LooksLikeDelays()
                                  : voids && std::ranges::all_of(names, IsWholeNumber);
            Add(TableLayout::SQUARE,
                *matrix,
                names,
                "a table of {}, named by the numbers in its first row",
                fits);
        }
    }

    /// "Oslo,0,80" or "1,0,80", with no header.
    void TryNamesBeside()
    {
        const CellTexts names = FirstColumnOf(m_block.rows);
        const auto matrix = MatrixShape::Of(m_block.rows, 1);
        if (matrix && AreDistinctNames(names))
        {
            // R heads the columns V1, V2 and so on, and numbers the rows.
            const bool counted =
                !m_block.named && names.size() > 2 && matrix->VoidsOnDiagonal() == matrix->Size();
            Add(TableLayout::SQUARE,
                *matrix,
                names,
                "a table of {}, named by its first column, with columns in the order of the rows",
                (m_block.named || IsCounting(names)) && matrix->LooksLikeDelays() && !m_whole &&
                    (counted || !IsUnderHeadings(m_block, m_spaced)));
        }
    }

    void TryPairsAndSites()
    {
        const bool numbered = std::ranges::all_of(m_block.rows, [](const TextRow& row) {
            return IsWholeNumber(row.Cell(0)) && IsWholeNumber(row.Cell(1));
        });
        const bool rivalled = std::ranges::any_of(m_readings, &NumberReading::fits);
        if (m_above.axes && !m_above.ends)
        {
            // LON and LAT are also the codes of places, but then they head an empty diagonal.
            const bool codes = m_whole && m_whole->VoidsOnDiagonal() == m_whole->Size();
            if (!codes)
            {
                m_readings.clear();
            }
            m_readings.push_back({TableLayout::SITES,
                                  "a list of sites with coordinates",
                                  !codes || IsCounting(FirstColumnOf(m_block.rows))});
            return;
        }
        // Headings such as "from,to,rtt" settle it, unless they may be the words of a title.
        const bool headed = m_above.ends && m_above.delays && !m_spaced;
        if (headed)
        {
            m_readings.clear();
        }
        const bool shaped = numbered && (m_block.Width() == 3 || m_above.ends);
        if (headed || (shaped && !(rivalled && HasPairAtZero(m_block.rows)) &&
                       JoinsNumberedSites(m_block.rows)))
        {
            m_readings.push_back({TableLayout::PAIRS, "rows of source, target and delay", true});
        }
    }

    const NumberBlock& m_block;
    RowAbove m_above;
    std::optional<MatrixShape> m_whole; ///< With every cell taken as a delay.
    bool m_spaced;
    bool m_hasNames = false; ///< Whether the first row and column are surely no delays.
    std::vector<NumberReading> m_readings;
};

} // namespace

std::optional<Grid>
NumberReading::MakeGrid(const NumberBlock& block)
{
    if (matrix)
    {
        grid = Grid{{matrix->LineOf(0), {""}}};
        grid->header.cells.insert(grid->header.cells.end(), names.begin(), names.end());
        for (std::size_t row = 0; row < std::min(names.size(), MAX_GRID_LINES); ++row)
        {
            grid->rows.push_back({matrix->LineOf(row), {names[row]}});
            for (std::size_t column = 0; column < names.size(); ++column)
            {
                grid->rows.back().cells.emplace_back(matrix->Cell(row, column));
            }
        }
    }
    if (grid)
    {
        grid->titleRows = block.titleRows;
        grid->notes = block.notes;
    }
    return std::move(grid);
}

std::vector<NumberReading>
ReadingsOf(const NumberBlock& block, bool spaced)
{
    return ReadingFinder(block, spaced).Find();
}

bool
IsUnderHeadings(const NumberBlock& block, bool spaced)
{
    const RowAbove above(block);
    const std::size_t width = block.Width();
    const bool mayBeLonger = !spaced || above.ends || above.axes;
    const bool covers = mayBeLonger ? above.cells.size() >= width : above.cells.size() == width;
    const bool square = !block.named && width == block.rows.size();
    return width >= 3 && covers && (!square || above.delays || above.ends || above.axes);
}

} // namespace ns3::fever
