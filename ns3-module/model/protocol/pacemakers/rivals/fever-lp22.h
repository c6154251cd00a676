#pragma once

#include "fever-synchroniser.h"

namespace ns3::fever
{

/**
 * Lewis-Pye's synchroniser: one quadratic exchange for each epoch of t+1 views. QCs bring views
 * forward within an epoch, but never its timer.
 */
class Lp22 : public Synchroniser
{
  public:
    static constexpr MessageType EPOCH = OwnMessage(0);
    static constexpr MessageType EC = OwnMessage(1);
    static constexpr StatementKind FOR_VIEW = OwnKind(0);
    static constexpr StatementKind FOR_EPOCH = OwnKind(1); ///< An epoch is named by its first view.

    static PacemakerEntry Entry();
    using Synchroniser::Synchroniser;

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    bool MayVote() const override;

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    /// The wish for a view.
    void SendReport(View view) override;
    void OnReport(NodeId from, const Message& message) override;

    void AskForEpoch(View first);
    /// A certificate opens `view`, whose epoch this replica may not be in yet.
    void Open(View view, const char* cause);
    View EpochOf(View view) const;

    View m_epoch = NO_VIEW;
    LocalTime m_epochBegan;
    View m_askedFor = NO_VIEW;
    View m_wished = NO_VIEW;
    View m_opened = NO_VIEW;
    const char* m_openedBy = "";
    Tally m_epochMessages;
    Tally m_viewMessages;
};

} // namespace ns3::fever
