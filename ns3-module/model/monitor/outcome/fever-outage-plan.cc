#include "fever-outage-plan.h"

#include "ns3/fever-window-times.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Steps through the openings of all windows that are not mild, in order of time.
class Openings
{
  public:
    /// From those that are still open at `time`.
    Openings(const Terms& terms, GlobalTime time)
    {
        for (const Window& window : terms.windows)
        {
            if (!window.IsMild(terms.parameters.delta))
            {
                WindowTimes& times = m_times.emplace_back(window);
                while (times.Closes() <= time)
                {
                    times.Next();
                }
            }
        }
    }

    /// When the next opens and closes; GlobalTime::Never() if there is none.
    std::pair<GlobalTime, GlobalTime> Take()
    {
        const auto first =
            std::min_element(m_times.begin(), m_times.end(), [](const auto& a, const auto& b) {
                return a.Opens() < b.Opens();
            });
        if (first == m_times.end() || first->Opens() == GlobalTime::Never())
        {
            return {GlobalTime::Never(), GlobalTime::Never()};
        }
        const std::pair opening(first->Opens(), first->Closes());
        first->Next();
        return opening;
    }

  private:
    std::vector<WindowTimes> m_times;
};

/// Up to a round number, by at most a tenth of `scale`.
Duration
RoundedUp(Duration value, Duration scale)
{
    Duration unit = Duration::Nanos(1);
    while (100 * unit <= scale)
    {
        unit = 10 * unit;
    }
    return -((-value) / unit * unit);
}

} // namespace

bool
HasOutageAfter(const Terms& terms, GlobalTime time)
{
    return Openings(terms, time).Take().first != GlobalTime::Never();
}

std::optional<Duration>
DurationWithCalm(const Terms& terms, GlobalTime time, Duration calm)
{
    // Windows that repeat can overlap so that they never leave any calm.
    constexpr int MOST_OPENINGS = 100'000;
    Openings openings(terms, time);
    Duration wanted = calm;
    for (int taken = 0; taken < MOST_OPENINGS; ++taken)
    {
        const auto [opens, closes] = openings.Take();
        if (opens > time)
        {
            // The last calm is taken whole, or else for the full time, so that it can show a
            // commit.
            const Duration whole = RoundedUp((time + calm).SinceZero(), calm);
            if (opens - time >= wanted)
            {
                return std::min(whole, opens.SinceZero());
            }
            wanted = wanted - (opens - time);
        }
        time = std::max(time, closes);
    }
    return std::nullopt;
}

} // namespace ns3::fever
