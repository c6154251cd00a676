#pragma once

#include "fever-hotstuff.h"

namespace ns3::fever
{

/**
 * Jolteon (Gelashvili and others), a two-chain core. Votes go to the next view's leader, whose
 * proposal carries their QC. After a failed view, the leader proposes at once: its timeout
 * certificate (TC) lists the highest QCs of a quorum, and so proves that the proposal is safe.
 */
class Jolteon : public HotStuff
{
  public:
    explicit Jolteon(Context& context);

    void OnMessage(NodeId from, const Message& message) override;
    void OnQuorumEntered(View view) override;
    void Advance() override;

  private:
    void ApplyCommitRule(const Block& certified) override;
    bool IsSafe(const Block& block) const override;
    void Vote(NodeId leader, const Statement& vote) override;

    void CollectVote(const Share& vote);

    CertificatePtr m_tcOfProposal; ///< What the proposal that is being handled carries, or null.
    Tally m_previousVotes;         ///< For the views before those that this replica leads.
};

} // namespace ns3::fever
