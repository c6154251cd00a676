#pragma once

#include <chrono>
#include <string>

namespace ns3::fever
{

/// The columns that text on standard output may take.
std::size_t OutputWidth();

/// A line on standard error with a bar and the time left. It shows only on a terminal, and only
/// once the work has taken long enough to need it.
class ProgressBar
{
  public:
    ProgressBar();
    /// Wipes the line.
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// Whether Show() should be called now: making its label may cost something.
    bool IsDue() const;
    /// `done` runs from 0 to 1. If it falls, the work is taken to have begun again.
    void Show(double done, const std::string& label);

  private:
    using Clock = std::chrono::steady_clock;

    bool m_onTerminal;
    bool m_shown = false;
    double m_done = 0;
    Clock::time_point m_start = Clock::now();
    Clock::time_point m_next = m_start + std::chrono::milliseconds(500);
};

} // namespace ns3::fever
