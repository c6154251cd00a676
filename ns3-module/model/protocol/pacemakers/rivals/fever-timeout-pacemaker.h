#pragma once

#include "fever-synchroniser.h"

namespace ns3::fever
{

/// DiemBFT's pacemaker: a QC ends a view, and so does a certificate of timeouts sent to all.
class TimeoutPacemaker : public Synchroniser
{
  public:
    /// These two name the view that follows the one timed out of.
    static constexpr MessageType TIMEOUT = OwnMessage(0);
    static constexpr StatementKind TIMED_OUT = OwnKind(0);

    static PacemakerEntry Entry();
    using Synchroniser::Synchroniser;

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& tc) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    bool MayVote() const override;

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void SendReport(View view) override;

    /// `tc` is null unless one is the cause.
    void Open(View view, const char* cause, const CertificatePtr& tc);
    void TimeOut();

    bool m_timedOut = false;
    CertificatePtr m_tc; ///< The one that opened the present view, if one did.
    Tally m_timeouts;
};

} // namespace ns3::fever
