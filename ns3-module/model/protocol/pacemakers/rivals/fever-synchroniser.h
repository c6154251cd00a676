#pragma once

#include "ns3/fever-catalogue.h"
#include "ns3/fever-tally.h"

namespace ns3::fever
{

/**
 * What pacemakers that synchronise by messages share: entering views, telling each new leader the
 * highest QC, collecting signatures, and retransmission. doc/pacemakers.md shows how to add one.
 */
class Synchroniser : public Pacemaker
{
  public:
    /// To the leader of a view, with the sender's highest QC.
    static constexpr auto REPORT = static_cast<MessageType>(FIRST_PACEMAKER_CODE);
    /// Goes with each retransmission. It gives the sender's view, so that those ahead can help.
    static constexpr auto STUCK = static_cast<MessageType>(FIRST_PACEMAKER_CODE + 1);

    /// A subclass numbers its message types and its kinds of statement from 0.
    static constexpr MessageType OwnMessage(int index)
    {
        return static_cast<MessageType>(FIRST_PACEMAKER_CODE + 2 + index);
    }

    static constexpr StatementKind OwnKind(int index)
    {
        return static_cast<StatementKind>(FIRST_PACEMAKER_CODE + index);
    }

    /// The entry of a subclass whose own messages have these names. Add its Γ and its bound.
    template <typename Subclass>
    static PacemakerEntry EntryOf(std::vector<std::string> names, const char* report = "new-view")
    {
        names.insert(names.begin(), {report, "stuck"});
        PacemakerEntry entry{[](Context& context) { return std::make_unique<Subclass>(context); },
                             std::move(names)};
        entry.settings = {"retransmit"};
        entry.onlyTimesIntervals = true;
        return entry;
    }

    /**
     * For a bound: the views that can pass before a correct replica's QC, if `run` faulty leaders
     * can come in a row. With `lean`, or votes to the next leader, a QC takes two correct leaders.
     */
    static uint32_t ViewsToProgress(const Parameters& p, uint32_t run)
    {
        return p.lean || p.votesToNextLeader ? 2 * run + 3 : run + 2;
    }

    explicit Synchroniser(Context& context);

    void OnTimer(TimerId timer) final;
    void OnMessage(NodeId from, const Message& message) final;

    void Resume(const PacemakerState& saved) final;

    View CurrentView() const final;
    NodeId Leader(View view) const override;
    bool IsOpen(View view) const override;
    CertificatePtr ProofOfEntry(View view) const final;

  protected:
    static constexpr NodeId EVERYONE = NO_NODE;
    /// A timer fires before a message that arrives at the same instant. Adding this to a wait lets
    /// in a message that takes exactly as long as the wait.
    static constexpr Duration TIE = Duration::Nanos(1);

    /// One of the subclass's timers, which are 0 to 5.
    virtual void OnAlarm(TimerId timer) = 0;
    /// One of the subclass's messages.
    virtual void Handle(NodeId from, const Message& message) = 0;
    /// Tells the leader of `view` the highest QC. Enter() calls it.
    virtual void SendReport(View view);
    /// A report, with a QC, for a view that this replica leads and has not left.
    virtual void OnReport(NodeId from, const Message& message);
    /// Carries on in `saved.view` after a restart. By default it enters that view again, and sets
    /// timer 0 to Γ.
    virtual void OnResume(const PacemakerState& saved);
    /// How long to wait before the next retransmission. `again` says that one has just been sent.
    virtual Duration WaitToRetransmit(Duration period, bool again);
    /// What traces show as the protocol's clock.
    virtual LocalTime Clock() const;

    /// Enters `view`, which must be above the present view. `cause` is a literal, for traces.
    void Enter(View view, const char* cause);
    /// For `lean`: enters the view after that of `qc`, if it is later, and sends no report.
    bool EnterByQc(const CertificatePtr& qc);
    /// The QC by which EnterByQc() opened the present view, or null.
    const CertificatePtr& OpeningQc() const;
    /// As a relay: if `message` has the QC that opens the present view, sends that QC to all, once.
    void PassOnQc(const Message& message);
    /// Gives the proposal of `view` a proof to carry, should it lack the previous view's QC.
    void SetProofOfEntry(View view, CertificatePtr proof);
    /// `from` will vote in no view below `view`, and the core has seen its highest QC.
    void CountReport(NodeId from, View view);
    /// Has OnAlarm() called after this much local time. It replaces the timer's earlier setting.
    void SetAlarm(TimerId timer, Duration after);

    /// A subclass can be restarted if its Save() returns this, with whatever else it must remember.
    PacemakerState CommonState() const;
    /// How far `clock`, which runs with the interval clock, leads the time of day: what to save.
    Duration LeadOf(LocalTime clock) const;
    /// What the saved clock reads now, but at least `least`: the time of day may be wrong.
    LocalTime ResumedClock(const PacemakerState& saved, Duration least) const;

    /// A message with this replica's signature on (kind, view).
    Message Signed(MessageType type, StatementKind kind, View view) const;
    /// A message that carries `proof` alone.
    static Message Carrying(MessageType type, View view, CertificatePtr proof);
    /// Counts the signature on (kind, message.view), if there is one; answers as Tally::Add().
    static uint32_t Count(Tally& tally, StatementKind kind, const Message& message);
    /// Combines SignersNeeded(kind) of the signatures counted.
    CertificatePtr Certify(const Tally& tally, StatementKind kind, View view) const;

    /// Sends a message. With retransmission, repeats it until this replica reaches its view.
    void Insist(NodeId to, Message message);
    /// Sets the answer to STUCK: a message that helps a replica in a lower view to reach this one.
    void SetCatchUp(Message message);

    /// The first `count` different leaders from `view` on: random orders repeat some.
    const std::vector<NodeId>& LeadersFrom(View view, uint32_t count);

    Context& m_context;
    Environment& m_environment;
    const Parameters& m_p;

  private:
    void MoveTo(View view, const char* cause);
    void Post(NodeId to, Message message);
    void Retransmit();
    void OnStuck(NodeId from, View view);

    View m_view = NO_VIEW;
    Tally m_reports;
    View m_viewOfProof = NO_VIEW; ///< The view that m_proof opens.
    CertificatePtr m_proof;
    CertificatePtr m_openingQc;
    View m_qcPassedOn = NO_VIEW; ///< The view of the last QC that PassOnQc() sent.

    /// What Insist() has sent for views above the present one, and to whom.
    std::vector<std::pair<NodeId, Message>> m_unanswered;
    MessagePtr m_catchUp = Seal({});

    // The last answer of LeadersFrom().
    View m_leadersFromView = NO_VIEW;
    std::vector<NodeId> m_leaders;
};

} // namespace ns3::fever
