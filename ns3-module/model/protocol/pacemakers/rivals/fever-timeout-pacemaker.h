#pragma once

#include "fever-synchroniser.h"

namespace ns3::fever
{

/// DiemBFT's pacemaker: a QC ends a view, and so does a certificate of timeouts sent to all.
class TimeoutPacemaker : public Synchroniser
{
  public:
    /// A timeout in view v names view v+1, and so does the TC that a quorum of them make.
    static constexpr MessageType TIMEOUT = OwnMessage(0);
    static constexpr StatementKind TIMED_OUT = OwnKind(0);

    static PacemakerEntry Entry();
    using Synchroniser::Synchroniser;

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& tc) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    bool MayVote() const override;
    std::optional<PacemakerState> Save() const override;

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void SendReport(View view) override;
    void OnResume(const PacemakerState& saved) override;

    /// Enters `view` if it is later. `tc` is the TC that opens the view, or null.
    void EnterIfLater(View view, const char* cause, const CertificatePtr& tc);
    void TimeOut();

    bool m_timedOut = false; ///< In the present view.
    CertificatePtr m_tc;     ///< The TC that opened the present view, or null.
    Tally m_timeouts;
};

} // namespace ns3::fever
