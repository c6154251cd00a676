#pragma once

#include "fever-byzantine.h"

#include "ns3/fever-tally.h"

namespace ns3::fever
{

/**
 * Answers each of its own proposals with a rival block for its targets, gathers the rival's votes
 * and builds on its QC. It votes for every block that it is shown.
 */
class Equivocator : public Byzantine
{
  public:
    using Byzantine::Byzantine;

    void OnMessage(NodeId from, const MessagePtr& message) override;

  private:
    void Notice(const MessagePtr& message) override;
    void Filter(NodeId to, const MessagePtr& message) override;
    void Report(const Step& step) override;

    void Remember(const Message& message);
    void VoteForAnything(NodeId from, const Message& message);
    void SendVote(NodeId proposer, const Statement& vote);
    /// Proposes a rival to the honest proposal in m_unanswered, if there is one.
    void ProposeRival();
    CertificatePtr ChooseParent(const Block& honest) const;
    void CountVote(const Share& vote);
    void OnRivalCertified(const CertificatePtr& qc);
    void SendToSide(bool targets, const MessagePtr& message);

    const std::vector<bool> m_targets = Targets(50);

    std::map<View, CertificatePtr> m_recentQcs;
    std::optional<Hash> m_proposed; ///< By the replica inside, and not sent yet.
    MessagePtr m_unanswered;        ///< An honest proposal that has no rival yet.
    BlockPtr m_rival;
    std::map<StatementKind, Tally> m_votes; ///< For m_rival.
    CertificatePtr m_rivalQc;               ///< The latest that completed a view.
};

} // namespace ns3::fever
