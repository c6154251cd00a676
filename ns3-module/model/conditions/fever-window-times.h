#pragma once

#include "fever-window.h"

#include "ns3/fever-seeded-random.h"

// Unused here, but programs on ns-3 have had it through this header.
#if __has_include("ns3/fever-random.h")
#include "ns3/fever-random.h"
#endif

namespace ns3::fever
{

/// Steps through the times at which one window is open.
class WindowTimes
{
  public:
    /// Throws std::invalid_argument if the window's times make no sense.
    explicit WindowTimes(const Window& window);

    /// GlobalTime::Never() once there are no more.
    GlobalTime Opens() const
    {
        return m_opens;
    }

    GlobalTime Closes() const
    {
        return m_closes;
    }

    void Next();

  private:
    void OpenAt(GlobalTime time);
    Duration Length(Duration mean);

    Duration m_open;
    std::optional<Duration> m_closed;
    GlobalTime m_until;
    std::optional<SeededRandom> m_random;
    GlobalTime m_opens;
    GlobalTime m_closes;
};

} // namespace ns3::fever
