#pragma once

#include "fever-block-store.h"

#include "ns3/fever-tally.h"

namespace ns3::fever
{

/**
 * What the HotStuff cores share. A view is one proposal, and a round of votes to the view's own
 * leader for each phase. A subclass says when to lock and when to commit.
 */
class HotStuff : public Core
{
  public:
    void OnMessage(NodeId from, const Message& message) override;
    void OnQc(NodeId from, const CertificatePtr& qc) override;
    void OnQuorumEntered(View view) override;
    void Advance() override;
    const CertificatePtr& HighQc() const override;

  protected:
    /// `firstPhase` is the kind of vote that a proposal draws.
    HotStuff(Context& context, StatementKind firstPhase);

    /// A certified block is here with all its ancestors. Each comes once, oldest first.
    virtual void ApplyCommitRule(const Block& certified) = 0;
    /// safeNode.
    virtual bool IsSafe(const Block& block) const;
    /// Whether the replica has voted in this phase or a later one, or has given up on the view.
    virtual bool HasVoted(const Statement& vote) const;
    virtual void Vote(NodeId leader, const Statement& vote);
    /// Whether the leader of `view`, which a quorum has entered, has heard of every correct lock.
    virtual bool KnowsEveryLock(View view) const;

    void Lock(View view);

    Context& m_context;
    BlockStore m_store;

  private:
    /// A leader's message that has overtaken whatever opens its view.
    struct Early
    {
        View view = NO_VIEW;
        BlockPtr block; ///< Null for a QC.
        LocalTime heard;
    };

    void TryToPropose(View view);
    void OnLeadersMessage(NodeId from, View view, const BlockPtr& block);
    void OnProposal(NodeId from, const BlockPtr& block);
    void OnPhaseCompleted(NodeId from, View view);
    void OnVote(const Share& vote);
    void TakeUpEarlyMessages();

    const Identity& m_identity;
    StatementKind m_firstPhase;

    CertificatePtr m_highQc = GenesisQc();
    View m_lockedView = NO_VIEW;
    Statement m_lastVote;
    /// The highest proposal, and the highest QC, of each leader.
    std::map<std::pair<NodeId, bool>, Early> m_early;
    View m_earlyTakenUpIn = NO_VIEW;

    View m_quorumEntered = NO_VIEW;
    Statement m_ballot; ///< What votes for this replica's latest proposal must now say.
    Tally m_votes;
};

} // namespace ns3::fever
