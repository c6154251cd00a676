#pragma once

#include "fever-reputation.h"
#include "fever-synchroniser.h"
#include "fever-timeout-tally.h"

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
    NodeId Leader(View view) const override;
    void OnCommitted(const Block& block, bool isLast) override;
    std::vector<NodeId> FailedLeadersAfter(View view) const override;
    std::optional<PacemakerState> Save() const override;

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void SendReport(View view) override;
    Duration WaitToRetransmit(Duration period, bool again) override;
    void OnResume(const PacemakerState& saved) override;

    /// Enters `view` if it is later. `tc` is the TC that opens the view, or null.
    void EnterIfLater(View view, const char* cause, const CertificatePtr& tc);
    /// Sets the timer of the view that has just been entered.
    void BeginView();
    void TimeOut();
    /// This replica's timeout in the view before `next`.
    Message TimeoutBefore(View next) const;
    StatementKind KindOfTimeouts() const;
    /// The length of the present view's timer or, with `later`, of one that many views on.
    Duration Timer(View later = 0) const;
    CoreState StateOfCore() const;

    bool m_timedOut = false; ///< In the present view.
    CertificatePtr m_tc;     ///< The TC that opened the present view, or null.
    /// With `lean`, one for even views and one for odd: a replica's last two timeouts both count.
    std::array<TimeoutTally, 2> m_timeouts;
    View m_repeats = 0; ///< Retransmissions since the last commit.
    Reputation m_reputation{m_p};
};

} // namespace ns3::fever
