#pragma once

#include "support/tables/delimited-text.h"

#include <cstddef>
#include <optional>
#include <span>

namespace ns3::fever
{

/// Rows of cells seen as a square matrix, whether they give all of it or one triangle.
class MatrixShape
{
  public:
    /// Nothing if the rows, less their first `margin` cells, are neither square nor a triangle.
    static std::optional<MatrixShape> Of(std::span<const TextRow> rows, std::size_t margin = 0);

    /// The matrix that is one larger, if this is a triangle that leaves the diagonal out.
    std::optional<MatrixShape> BesideDiagonal() const;

    std::size_t Size() const;
    /// Empty where the rows give nothing.
    std::string_view Cell(std::size_t row, std::size_t column) const;
    std::size_t LineOf(std::size_t row) const;

    /// How many cells of the diagonal are zero or hold no number.
    std::size_t VoidsOnDiagonal() const;
    /// Whether it has a mark of delays between sites: most sites are nearest to themselves, or the
    /// two directions of nearly all pairs are alike.
    bool LooksLikeDelays() const;

  private:
    std::optional<double> Value(std::size_t row, std::size_t column) const;
    bool IsNearestToItself(std::size_t site) const;
    bool IsBlankOnSide(bool above) const;

    std::span<const TextRow> m_rows;
    std::size_t m_margin = 0;
    /// Whether each row begins at the diagonal, as in an upper triangle parted by spaces.
    bool m_fromDiagonal = false;
    // Empty rows above the given ones, and empty columns at their left.
    std::size_t m_down = 0;
    std::size_t m_right = 0;
};

} // namespace ns3::fever
