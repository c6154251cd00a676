#pragma once

#include "fever-pacemaker.h"

#include "ns3/fever-catalogue.h"

namespace ns3::fever
{

/**
 * Fever, with a way out of any gap between clocks. The design is this project's, not the paper's;
 * doc/rescue.md gives the argument.
 *
 * Replicas that wait too long for QCs *halt*: they stop their clocks, and sign for a *target*, a
 * turn that no correct clock can have reached. A quorum of halts is a *rescue certificate* (RC),
 * on which all enter the target together.
 */
class RescuePacemaker : public FeverPacemaker
{
  public:
    /// Both name their target by its first view.
    static constexpr auto HALT = static_cast<MessageType>(FIRST_PACEMAKER_CODE + 2);
    static constexpr auto RESCUE = static_cast<MessageType>(FIRST_PACEMAKER_CODE + 3);
    static constexpr auto HALTED = static_cast<StatementKind>(FIRST_PACEMAKER_CODE + 1);

    /// Adds the rescue to Fever's entry.
    static PacemakerEntry Entry(PacemakerEntry fever);
    /// M: the turns that a clock may run beyond the last certificate. Targets are 2M turns apart.
    static int64_t ReachOf(const Identity& identity);

    explicit RescuePacemaker(Context& context);

    void Start() override;
    void OnTimer(TimerId timer) override;
    void OnMessage(NodeId from, const Message& message) override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    bool MayVote() const override;

    std::optional<PacemakerState> Save() const override;
    void Resume(const PacemakerState& saved) override;
    std::optional<MessageType> IdleBroadcast() const override;

  protected:
    /// A QC has come that is higher than any before. `leader` formed it.
    virtual void CountLeader(NodeId leader);
    /// The chain has shown that it works, or has been rescued: the waits begin afresh.
    void Reassure();

  private:
    int64_t TurnOf(View view) const;
    /// The turn of the highest QC or RC.
    int64_t Anchor() const;
    bool IsTarget(View view) const;
    void ForgetLeaders();
    /// Sets the clock's stop, and the timer of a replica that has not halted.
    void Rearm();
    void Halt();
    void RepeatHalt();
    void SendHalt(int64_t target);

    Context& m_context;
    Environment& m_environment;
    const Parameters& m_p;
    const int64_t m_reach; ///< M
    const Duration m_ell;  ///< ℓ

    CertificatePtr m_qc; ///< The highest, or null.
    CertificatePtr m_rc; ///< The highest that has been acted on, or null.
    LocalTime m_lastQcAt;
    LocalTime m_reassuredAt;
    std::vector<bool> m_leaderSeen; ///< Whose QCs have come since the last reassurance or halt.
    uint32_t m_leadersSeen = 0;

    std::optional<LocalTime> m_haltedAt;
    int64_t m_signedFor = 0; ///< The highest target that this replica has signed for.
    Tally m_halts;
};

} // namespace ns3::fever
