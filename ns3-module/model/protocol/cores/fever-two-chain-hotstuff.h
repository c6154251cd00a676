#pragma once

#include "fever-hotstuff.h"

namespace ns3::fever
{

/**
 * HotStuff-2. One QC makes a lock, so a quorum's reports can miss one: a leader that lacks the
 * previous view's QC waits until every correct replica has had time to report.
 */
class TwoChainHotStuff : public HotStuff
{
  public:
    explicit TwoChainHotStuff(Context& context);

    void OnQuorumEntered(View view) override;
    void Advance() override;

  private:
    void ApplyCommitRule(const Block& certified) override;
    void Vote(NodeId leader, const Statement& vote) override;
    bool KnowsEveryLock(View view) const override;

    void BeginWait(View view);

    View m_waitingIn = NO_VIEW; ///< The last view for which this replica, as leader, began a wait.
    LocalTime m_waitEnds;
};

} // namespace ns3::fever
