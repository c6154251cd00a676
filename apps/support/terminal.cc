#include "terminal.h"

#include "ns3/fever-time.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::fever
{
namespace
{

constexpr const char* WIPE_LINE = "\r\033[K";

std::size_t
WidthOf(int descriptor)
{
    constexpr std::size_t WIDEST = 100;
    winsize size{};
    const bool known = ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? std::clamp<std::size_t>(size.ws_col, 40, WIDEST) : WIDEST;
}

} // namespace

std::size_t
OutputWidth()
{
    return WidthOf(STDOUT_FILENO);
}

ProgressBar::ProgressBar()
    : m_onTerminal(isatty(STDERR_FILENO) != 0)
{
}

ProgressBar::~ProgressBar()
{
    if (m_shown)
    {
        std::cerr << WIPE_LINE;
    }
}

bool
ProgressBar::IsDue() const
{
    return m_onTerminal && Clock::now() >= m_next;
}

void
ProgressBar::Show(double done, const std::string& label)
{
    constexpr std::size_t CELLS = 20;
    const Clock::time_point now = Clock::now();
    done = std::clamp(done, 0.0, 1.0);
    m_start = done < m_done ? now : m_start;
    m_done = done;
    m_next = now + std::chrono::milliseconds(200);

    const auto full = static_cast<std::size_t>(done * CELLS);
    std::string line = fmt::format("[{}{}] {}%  {}",
                                   std::string(full, '#'),
                                   std::string(CELLS - full, '.'),
                                   static_cast<int>(done * 100),
                                   label);
    const double spent = std::chrono::duration<double>(now - m_start).count();
    if (done > 1e-9 && spent > 0)
    {
        const auto left = static_cast<int64_t>(std::ceil(spent * (1 - done) / done));
        line += ", " + Describe(Duration::Secs(left)) + " left";
    }
    std::cerr << WIPE_LINE + line.substr(0, WidthOf(STDERR_FILENO) - 1);
    m_shown = true;
}

} // namespace ns3::fever
