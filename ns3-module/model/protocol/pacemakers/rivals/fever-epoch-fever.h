#pragma once

#include "fever-synchroniser.h"

namespace ns3::fever
{

/**
 * What both Lumieres share: Fever, in turns of two views, on a clock that stops at the end of each
 * epoch until something lets the replica into the next.
 */
class EpochFever : public Synchroniser
{
  public:
    static constexpr MessageType VC = OwnMessage(0);
    static constexpr MessageType EPOCH = OwnMessage(1);
    static constexpr StatementKind IN_VIEW = OwnKind(0);
    static constexpr StatementKind FOR_EPOCH = OwnKind(1); ///< An epoch is named by its first view.
    static constexpr View TURN = 2;

    EpochFever(Context& context, View epochLength);

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    std::optional<PacemakerState> Save() const override;

  protected:
    static constexpr TimerId CLOCK_TIMER = 0;

    /// The clock has stopped at the time of `first`, which begins an epoch. Called once for each.
    virtual void OnPaused(View first) = 0;
    /// This replica is about to enter `view`.
    virtual void OnOpening(View view) = 0;

    void OnAlarm(TimerId timer) override;
    void SendReport(View view) override;
    void OnReport(NodeId from, const Message& message) override;
    void OnResume(const PacemakerState& saved) override;
    LocalTime Clock() const override;

    /// Enters `view`, if it is later, and forwards the clock to its time.
    void Open(View view, const char* cause);
    /// Forwards the clock to the time of `first`, the first view of the next epoch, and stops it.
    /// Does nothing if the replica has already stopped there, or has gone further.
    void PauseAt(View first);
    bool IsPaused() const;
    /// The first view of the epoch after the present one.
    View NextEpoch() const;
    /// When this replica sent the VC for `view`, if that is the last that it sent.
    std::optional<LocalTime> VcSentAt(View view) const;

    const View m_epochLength;

  private:
    void Forward(View view);
    void ArmClockTimer();
    LocalTime ClockTime(View view) const;

    Duration m_jumps;          ///< What a running clock adds to the interval clock.
    View m_pausedAt = NO_VIEW; ///< The last view at whose time the clock stopped.
    Tally m_viewMessages;
    View m_vcSent = NO_VIEW; ///< The view of the last VC that this replica sent.
    LocalTime m_vcSentAt;
};

} // namespace ns3::fever
