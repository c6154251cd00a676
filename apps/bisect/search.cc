#include "search.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>

namespace ns3::fever
{
namespace
{

class BoundarySearch
{
  public:
    BoundarySearch(const SearchRange& range, const std::function<bool(double)>& isBad)
        : m_range(range),
          m_isBad(isBad)
    {
    }

    Boundary Run()
    {
        constexpr int SCAN_STEPS = 8;
        Try(m_range.from);
        Try(m_range.to);
        for (int step = 1; step < SCAN_STEPS; ++step)
        {
            Try(Between(m_range.from, m_range.to, static_cast<double>(step) / SCAN_STEPS));
        }
        const Boundary found = Narrow();
        if (found.lastGood && found.firstBad)
        {
            for (const double factor : {0.9, 0.97, 1.03, 1.1})
            {
                Try(Tidy(*found.firstBad * factor));
            }
        }
        return Narrow();
    }

  private:
    /// False if there was nothing new to try.
    bool Try(double value)
    {
        const auto [least, most] = std::minmax(m_range.from, m_range.to);
        if (value < least || value > most || m_outcomes.contains(value))
        {
            return false;
        }
        m_outcomes[value] = m_isBad(value);
        return true;
    }

    /// Short enough to read and to type, but well within the tolerance.
    double Tidy(double value) const
    {
        const int places = static_cast<int>(std::ceil(-std::log10(m_range.tolerance))) + 1;
        value = std::strtod(fmt::format("{:.{}e}", value, places).c_str(), nullptr);
        const double step = m_range.resolution;
        return step == 1 ? std::round(value)
                         : (std::abs(value) < 1e6 * step ? std::round(value / step) * step : value);
    }

    /// By ratio if the two are orders of magnitude apart.
    double Between(double a, double b, double share) const
    {
        const bool byRatio = a * b > 0 && std::abs(std::log10(b / a)) > 1;
        return Tidy(byRatio ? a * std::pow(b / a, share) : a + (b - a) * share);
    }

    Boundary Narrow()
    {
        while (true)
        {
            Boundary boundary = Survey();
            if (!boundary.lastGood || !boundary.firstBad)
            {
                return boundary;
            }
            const double good = *boundary.lastGood;
            const double bad = *boundary.firstBad;
            // The second term ends a search whose answer is zero.
            const double size =
                std::max({std::abs(good),
                          std::abs(bad),
                          good * bad > 0 ? 0 : std::abs(m_range.to - m_range.from) * 1e-6});
            if (std::abs(bad - good) <= m_range.tolerance * size || !Try(Between(good, bad, 0.5)))
            {
                return boundary;
            }
        }
    }

    Boundary Survey() const
    {
        Boundary boundary{{}, {}, {m_outcomes.begin(), m_outcomes.end()}};
        if (m_range.from > m_range.to)
        {
            std::reverse(boundary.tried.begin(), boundary.tried.end());
        }
        std::vector<std::pair<double, bool>> walk = boundary.tried;
        if (walk.front().second && !walk.back().second)
        {
            std::reverse(walk.begin(), walk.end());
        }
        for (const auto& [value, bad] : walk)
        {
            (bad ? boundary.firstBad : boundary.lastGood) = value;
            if (bad)
            {
                break;
            }
        }
        return boundary;
    }

    SearchRange m_range;
    const std::function<bool(double)>& m_isBad;
    std::map<double, bool> m_outcomes;
};

} // namespace

int
Boundary::Changes() const
{
    int changes = 0;
    for (std::size_t i = 1; i < tried.size(); ++i)
    {
        changes += tried[i].second != tried[i - 1].second ? 1 : 0;
    }
    return changes;
}

Boundary
FindBoundary(const SearchRange& range, const std::function<bool(double)>& isBad)
{
    return BoundarySearch(range, isBad).Run();
}

} // namespace ns3::fever
