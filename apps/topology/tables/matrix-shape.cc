#include "matrix-shape.h"

#include "topology/delay-cell.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// A matrix is judged by the delays among this many sites.
constexpr std::size_t SITES_TO_JUDGE_MATRIX = 50;
/// The two directions of a pair are alike if neither exceeds the other by more than this factor.
constexpr double ALIKE_DIRECTIONS = 1.5;

} // namespace

std::optional<MatrixShape>
MatrixShape::Of(std::span<const TextRow> rows, std::size_t margin)
{
    const std::size_t size = rows.size();
    bool full = true;
    bool lower = true;
    bool upper = true;
    bool blankDiagonal = true;
    for (std::size_t i = 0; i < size; ++i)
    {
        const std::size_t cells = rows[i].cells.size() - margin;
        const std::size_t width = std::max(rows[i].Width(), margin) - margin;
        blankDiagonal = blankDiagonal && rows[i].Cell(margin + i).empty();
        // Editors trim the last row's empty diagonal with the white space at the end of a file.
        const bool trimmed = blankDiagonal && i + 1 == size && cells + 1 == size;
        full = full && width <= size && (cells >= size || trimmed);
        lower = lower && width <= i + 1 && cells >= i + 1;
        upper = upper && width == size - i;
    }
    if (size < 2 || !(full || lower || upper))
    {
        return std::nullopt;
    }
    MatrixShape shape;
    shape.m_rows = rows;
    shape.m_margin = margin;
    shape.m_fromDiagonal = upper && !full;
    return shape;
}

std::optional<MatrixShape>
MatrixShape::BesideDiagonal() const
{
    const bool lower = IsBlankOnSide(true);
    if (!lower && !IsBlankOnSide(false))
    {
        return std::nullopt;
    }
    MatrixShape larger = *this;
    ++(lower ? larger.m_down : larger.m_right);
    return larger;
}

std::size_t
MatrixShape::Size() const
{
    return m_rows.size() + m_down + m_right;
}

std::string_view
MatrixShape::Cell(std::size_t row, std::size_t column) const
{
    if (row < m_down || row - m_down >= m_rows.size())
    {
        return {};
    }
    row -= m_down;
    const std::size_t start = m_right + (m_fromDiagonal ? row : 0);
    return column < start ? std::string_view() : m_rows[row].Cell(m_margin + column - start);
}

std::size_t
MatrixShape::LineOf(std::size_t row) const
{
    return m_rows[std::min(std::max(row, m_down) - m_down, m_rows.size() - 1)].line;
}

std::size_t
MatrixShape::VoidsOnDiagonal() const
{
    std::size_t count = 0;
    for (std::size_t i = 0; i < Size(); ++i)
    {
        count += Value(i, i).value_or(0) == 0 ? 1 : 0;
    }
    return count;
}

bool
MatrixShape::LooksLikeDelays() const
{
    const std::size_t size = std::min(Size(), SITES_TO_JUDGE_MATRIX);
    std::size_t nearest = 0;
    std::size_t pairs = 0;
    std::size_t alike = 0;
    for (std::size_t i = 0; i < size; ++i)
    {
        nearest += IsNearestToItself(i) ? 1 : 0;
        for (std::size_t j = 0; j < i; ++j)
        {
            const double there = Value(i, j).value_or(0);
            const double back = Value(j, i).value_or(0);
            pairs += there + back > 0 ? 1 : 0;
            alike += std::max(there, back) < ALIKE_DIRECTIONS * std::min(there, back) ? 1 : 0;
        }
    }
    return 2 * nearest > size || (pairs >= 3 && 10 * alike >= 9 * pairs);
}

std::optional<double>
MatrixShape::Value(std::size_t row, std::size_t column) const
{
    const std::optional<double> nanos = DelayNotation().Nanos(Cell(row, column));
    return nanos.value_or(-1) < 0 ? std::nullopt : nanos;
}

bool
MatrixShape::IsNearestToItself(std::size_t site) const
{
    const double own = Value(site, site).value_or(0);
    for (std::size_t other = 0; own > 0 && other < Size(); ++other)
    {
        if (Value(site, other).value_or(own) < own || Value(other, site).value_or(own) < own)
        {
            return false;
        }
    }
    return true;
}

bool
MatrixShape::IsBlankOnSide(bool above) const
{
    for (std::size_t i = 0; i < Size(); ++i)
    {
        for (std::size_t j = 0; j < i; ++j)
        {
            if (!IsBlankCell(above ? Cell(j, i) : Cell(i, j)))
            {
                return false;
            }
        }
    }
    return true;
}

} // namespace ns3::fever
