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
    std::optional<CoreState> Save() const override;
    void Restore(const CoreState& saved, const std::vector<BlockPtr>& blocks) override;

  protected:
    /// `firstPhase` is the kind of vote that a proposal draws.
    HotStuff(Context& context, StatementKind firstPhase);

    /// A certified block is here with all its ancestors. Each comes once, oldest first.
    virtual void ApplyCommitRule(const Block& certified) = 0;
    /// Whether the lock allows a vote for `block`. The HotStuff paper calls this safeNode.
    virtual bool IsSafe(const Block& block) const;
    /// Whether the replica has voted in this phase or a later one, or has given up on the view.
    virtual bool HasVoted(const Statement& vote) const;
    /// Signs a vote for the present view, and sends it.
    virtual void Vote(NodeId leader, const Statement& vote);
    /// Whether the leader of `view`, which a quorum has entered, has heard of every correct lock.
    virtual bool KnowsEveryLock(View view) const;

    /// Raises the lock to the block that was certified in `view`.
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
    /// A proposal or, if `block` is null, the QC of a phase that is not the view's last.
    void OnLeadersMessage(NodeId from, View view, const BlockPtr& block);
    void OnProposal(NodeId from, const BlockPtr& block);
    void OnPhaseCompleted(NodeId from, View view);
    void OnVote(const Share& vote);
    void HandleEarlyMessages();

    const Identity& m_identity;
    StatementKind m_firstPhase;

    CertificatePtr m_highQc = GenesisQc();
    View m_lockedView = NO_VIEW;
    Statement m_lastVote;
    /// Each leader's highest early proposal and highest early QC, by leader and whether it is a QC.
    std::map<std::pair<NodeId, bool>, Early> m_early;
    View m_earlyHandledIn = NO_VIEW; ///< The last view in which those were looked at.

    // As a leader.
    View m_quorumEntered = NO_VIEW; ///< The highest view for which a quorum has reported.
    Statement m_awaitedVote;        ///< What votes for this replica's latest proposal must now say.
    Tally m_votes;
};

} // namespace ns3::fever
