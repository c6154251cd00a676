#pragma once

#include "fever-synchroniser.h"

namespace ns3::fever
{

/**
 * Lewis-Pye's synchroniser: one quadratic exchange for each epoch of t+1 views. An epoch's timer
 * gives each view a slot of Γ. A QC opens the next view early, but does not move the later slots.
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
    std::optional<PacemakerState> Save() const override;

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    /// The wish for a view.
    void SendReport(View view) override;
    void OnReport(NodeId from, const Message& message) override;
    void OnResume(const PacemakerState& saved) override;

    void BeginEpoch(const CertificatePtr& ec);
    void Wish(View view);
    void AskForEpoch(View first);
    /// A certificate opens `view`, whose epoch this replica may not be in yet.
    void Open(View view, const char* cause);
    /// The first view of the epoch that `view` is in.
    View EpochOf(View view) const;

    View m_epoch = NO_VIEW; ///< The first view of the present epoch.
    LocalTime m_epochBegan;
    View m_epochAskedFor = NO_VIEW; ///< The highest epoch that this replica has asked for.
    View m_viewWishedFor = NO_VIEW; ///< The highest view that it has wished for.
    View m_highestOpened = NO_VIEW; ///< The highest view that a certificate has opened.
    const char* m_openedBy = "";    ///< The kind of that certificate, for traces.
    Tally m_epochRequests;
    Tally m_wishes;
};

} // namespace ns3::fever
