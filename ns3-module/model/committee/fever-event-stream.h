#pragma once

#include "ns3/fever-monitor.h"
#include "ns3/traced-callback.h"

namespace ns3::fever
{

/// Gives each event of a run to the Monitor, and then to the Committee's trace sources.
class EventStream
{
  public:
    /// The trace sources must outlive this.
    EventStream(Premises premises,
                const TracedCallback<const Event&>& eventTrace,
                const TracedCallback<>& tickTrace)
        : m_eventTrace(eventTrace),
          m_tickTrace(tickTrace),
          m_monitor(std::move(premises))
    {
    }

    /// `what` is one of the kinds in Event::What.
    template <typename What>
    void Emit(GlobalTime time, NodeId node, const What& what)
    {
        m_monitor.OnKnownEvent(time, node, what);
        if (!m_eventTrace.IsEmpty())
        {
            m_eventTrace({time, node, what});
        }
        if (++m_events % EVENTS_A_TICK == 0)
        {
            m_tickTrace();
        }
    }

    Monitor& GetMonitor()
    {
        return m_monitor;
    }

  private:
    static constexpr uint64_t EVENTS_A_TICK = 128;

    const TracedCallback<const Event&>& m_eventTrace;
    const TracedCallback<>& m_tickTrace;
    uint64_t m_events = 0;
    Monitor m_monitor;
};

} // namespace ns3::fever
