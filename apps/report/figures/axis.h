#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

struct Tick
{
    double at;
    std::string label;
};

/// The extent of an axis, grown from what must fit on it.
class Extent
{
  public:
    explicit Extent(bool logarithmic = false);

    /// A logarithmic axis has no room for what is not positive.
    bool CanShow(double value) const;
    void Include(double value);
    bool IsLogarithmic() const;
    /// The ends, each moved out by that share of the length.
    std::pair<double, double> Padded(double below, double above) const;

  private:
    bool m_logarithmic;
    std::optional<std::pair<double, double>> m_ends;
};

/// An axis as it is drawn.
struct Scale
{
    std::pair<double, double> ends;
    bool logarithmic = false;
    std::vector<Tick> ticks; ///< In order. Without any, the ticks are at round numbers.
    bool named = false;      ///< Whether the ticks are categories, so that none may be left out.

    /// Ticks whose labels fit side by side in this many characters. Categories may not fit.
    std::vector<Tick> TicksAcross(double characters) const;
    /// The same for labels that stand one above another, in this many lines.
    std::vector<Tick> TicksDown(double lines) const;
};

/// Powers of ten, with 2 and 5 between where there is room.
std::vector<Tick> LogarithmicTicks(double low, double high);

/// Characters, and not bytes.
std::size_t LengthOf(const std::string& text);

} // namespace ns3::fever
