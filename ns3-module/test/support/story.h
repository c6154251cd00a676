#pragma once

#include "literals.h"

#include "ns3/fever-monitor.h"

#include <gmock/gmock.h>

namespace ns3::fever
{

/// Four nodes, with Δ = 1 s, k = 3 and, unless changed, Γ = 5 s. Node 0 enters view 0 at time 0.
class Story
{
  public:
    explicit Story(const std::vector<NodeId>& faulty = {},
                   Duration gamma = 5_s,
                   double drift = 0,
                   const char* pacemaker = "fever",
                   double assuredRate = 0)
        : m_monitor(MakePremises(faulty, gamma, pacemaker))
    {
        Start({{}, Drift(drift), false, assuredRate});
    }

    /// Every clock begins at `clock`. If that is below 0, no node enters a view.
    Story(Premises premises, LocalTime clock)
        : m_monitor(std::move(premises))
    {
        Start({clock});
    }

    static Premises MakePremises(const std::vector<NodeId>& faulty = {},
                                 Duration gamma = 5_s,
                                 const char* pacemaker = "fever")
    {
        Parameters p(4);
        p.gamma = gamma;
        return {p, std::make_shared<LeaderSchedule>(4), 4, faulty, Pacemakers().Get(pacemaker)};
    }

    Story& Tell(Duration time, NodeId node, const Event::What& what)
    {
        m_monitor.OnEvent({At(time), node, what});
        return *this;
    }

    Story& Window(Duration time, bool open)
    {
        return Tell(time, NO_NODE, WindowChanged{WindowKind::BLACKOUT, open});
    }

    Story& Commit(Duration time, NodeId node, uint64_t height, uint8_t name)
    {
        return Tell(time, node, Committed{{static_cast<View>(height), height, Hash{name}}, 0, 10});
    }

    /// Messages go from node 0 to node 1, and are two words each.
    Story& Send(Duration time, bool pacemakers = false, bool dropped = false)
    {
        m_sent.push_back(At(time));
        return Tell(time, 0, Sent{{1, m_sent.size() - 1, "vote", pacemakers, 0, 2, 100}, dropped});
    }

    Story& Receive(Duration time, uint64_t serial)
    {
        return Tell(time, 1, Received{{0, serial, "vote", false, 0, 2, 100}, m_sent[serial]});
    }

    Summary End(Duration time)
    {
        return m_monitor.Finish(At(time));
    }

  private:
    void Start(const Started& started)
    {
        for (NodeId node = 0; node < 4; ++node)
        {
            Tell(0_s, node, started);
        }
        if (started.clock >= LocalTime{})
        {
            Tell(0_s, 0, Entered{0, "clock"});
        }
    }

    Monitor m_monitor;
    std::vector<GlobalTime> m_sent;
};

// These match a Summary, by the name of a check.

MATCHER_P(Holds, check, "")
{
    *result_listener << arg.VerdictOf(check).detail;
    return arg.VerdictOf(check).status == Status::HELD;
}

MATCHER_P(IsOpenOn, check, "")
{
    return arg.VerdictOf(check).status == Status::NOT_APPLICABLE;
}

MATCHER_P2(Violates, check, time, "")
{
    const Verdict& verdict = arg.VerdictOf(check);
    *result_listener << "at " << Describe(verdict.time) << ": " << verdict.detail;
    return verdict.status == Status::VIOLATED && verdict.time == At(time);
}

// These match one Verdict.

inline void
PrintTo(const Verdict& verdict, std::ostream* stream)
{
    *stream << NameOf(verdict.status) << " at " << ExactSeconds(verdict.time.SinceZero())
            << " s: " << verdict.detail;
}

inline testing::Matcher<Verdict>
IsVerdict(Status status, Duration time, const std::string& words)
{
    return testing::AllOf(testing::Field("status", &Verdict::status, status),
                          testing::Field("time", &Verdict::time, At(time)),
                          testing::Field("detail", &Verdict::detail, testing::HasSubstr(words)));
}

inline testing::Matcher<Verdict>
IsHeld(const std::string& words = "")
{
    return IsVerdict(Status::HELD, 0_s, words);
}

inline testing::Matcher<Verdict>
IsOpen(const std::string& words = "")
{
    return IsVerdict(Status::NOT_APPLICABLE, 0_s, words);
}

inline testing::Matcher<Verdict>
IsViolatedAt(Duration time, const std::string& words = "")
{
    return IsVerdict(Status::VIOLATED, time, words);
}

} // namespace ns3::fever
