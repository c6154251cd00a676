#pragma once

#include "ns3/fever-parts.h"
#include "ns3/fever-tally.h"

namespace ns3::fever
{

/// Fever: Algorithm 1 of Lewis-Pye and Abraham. doc/protocol.md lists where we depart from it.
class FeverPacemaker : public Pacemaker
{
  public:
    static constexpr auto VIEW_MESSAGE = static_cast<MessageType>(FIRST_PACEMAKER_CODE);
    static constexpr auto VC_MESSAGE = static_cast<MessageType>(FIRST_PACEMAKER_CODE + 1);
    static constexpr auto IN_VIEW = static_cast<StatementKind>(FIRST_PACEMAKER_CODE);

    explicit FeverPacemaker(Context& context);

    void Start() override;
    void OnTimer(TimerId timer) override;
    void OnMessage(NodeId from, const Message& message) override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& vc) override;
    uint32_t SignersNeeded(StatementKind kind) const override;

    bool FollowsTimeOfDay() const override;
    void OnTimeOfDayStep(Duration by) override;
    std::optional<PacemakerState> Save() const override;
    void Resume(const PacemakerState& saved) override;

    View CurrentView() const override;
    NodeId Leader(View view) const override;
    bool IsOpen(View view) const override;
    CertificatePtr ProofOfEntry(View view) const override;
    std::optional<Duration> IdlePeriod() const override;

  protected:
    /// Tells the leader of an initial view that this replica is in it.
    virtual void SendView(View view);

    /// Enters `view`, if it is later. `cause` is a literal, for traces.
    void Enter(View view, const char* cause);
    /// The clock takes the replica into no turn from `turn` on, or from the next if that is later.
    /// It stands still at the start of that turn; if `wakes`, timer 0 is due there.
    void StopClockAt(int64_t turn, bool wakes);
    bool IsClockStopped() const;

  private:
    static constexpr int64_t NO_STOP = MAX_VIEW;

    void ArmTimer();
    void MoveClock(LocalTime from, LocalTime to);
    /// What `clock` would read, had it stood still at the stop.
    LocalTime UpToStop(LocalTime clock) const;
    /// The initial view that the clock has reached.
    View ViewOnClock() const;
    int64_t NextTurn() const;

    /// c(p)
    LocalTime Clock() const;
    /// c_v
    LocalTime ClockTime(View view) const;
    bool IsInitial(View view) const;
    bool IsInTurn(View view) const;
    /// The lowest view that a leader may still serve.
    View LowestOpenView() const;

    Context& m_context;
    Environment& m_environment;
    const Parameters& m_p;

    View m_view = NO_VIEW;
    int64_t m_turn = 0;         ///< The turn of m_view; 0 before any view.
    NodeId m_leader;            ///< Of m_turn.
    View m_completed = NO_VIEW; ///< The highest view whose QC has been seen.
    int64_t m_stop = NO_STOP;   ///< See StopClockAt().
    Duration m_jumps;           ///< c(p) less the interval clock.
    Tally m_viewMessages;
    CertificatePtr m_vc; ///< The last that this replica formed.
    bool m_followsTimeOfDay;
    bool m_wakesAtStop = false;
};

} // namespace ns3::fever
