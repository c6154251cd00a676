#include "real-time-loop.h"

#include "ns3/fever-timeline.h"

#include <stdexcept>
#include <thread>

namespace ns3::fever
{

RealTimeLoop::RealTimeLoop(Duration lead)
    : m_lead(lead)
{
    if (EventLoop::InUse() == nullptr)
    {
        throw std::runtime_error("an emulation keeps its own time; do not set ns-3's "
                                 "SimulatorImplementationType");
    }
    Timeline::SetOrigin(ToTime(lead));
}

void
RealTimeLoop::Start(const RunClock& clock)
{
    m_clock = clock;
}

boost::asio::io_context&
RealTimeLoop::Io()
{
    return m_io;
}

const RunClock&
RealTimeLoop::Clock() const
{
    return m_clock;
}

GlobalTime
RealTimeLoop::RealNow() const
{
    return m_clock.Now();
}

GlobalTime
RealTimeLoop::NextDue() const
{
    const std::optional<uint64_t> next = EventLoop::InUse()->NextTime();
    return next ? GlobalTime::At(Duration::Nanos(*next) - m_lead) : GlobalTime::Never();
}

void
RealTimeLoop::RunUntil(GlobalTime end, const std::function<void()>& afterEvents)
{
    constexpr Duration BATCH = Duration::Micros(150);
    constexpr uint64_t FEW_EVENTS = 2;
    constexpr uint64_t EVENTS_A_LOOK = 1024;
    for (;;)
    {
        const GlobalTime now = RealNow();
        uint64_t ran = 0;
        for (GlobalTime due = NextDue(); due <= now && due < end; due = NextDue())
        {
            EventLoop::InUse()->RunNext();
            if (++ran % EVENTS_A_LOOK == 0 && RealNow() > end + Duration::Secs(1))
            {
                break;
            }
        }
        afterEvents();
        if (now >= end)
        {
            return;
        }
        // Events that come thick and fast are run in batches, or waking would cost more than they
        // do.
        if (const GlobalTime nextBatch = now + BATCH; ran > FEW_EVENTS && NextDue() < nextBatch)
        {
            std::this_thread::sleep_until(m_clock.When(nextBatch));
        }
        WaitUntil(std::min(NextDue(), end));
    }
}

void
RealTimeLoop::WaitUntil(GlobalTime time)
{
    constexpr int MOST_HANDLERS = 256;
    m_io.restart();
    if (time > RealNow())
    {
        if (time < m_alarm)
        {
            m_alarm = time;
            m_timer.expires_at(m_clock.When(time));
            m_timer.async_wait([this](const boost::system::error_code& cancelled) {
                m_alarm = cancelled ? m_alarm : GlobalTime::Never();
            });
        }
        m_io.run_one();
    }
    for (int handlers = 0; handlers < MOST_HANDLERS && m_io.poll_one() > 0; ++handlers)
    {
    }
}

} // namespace ns3::fever
