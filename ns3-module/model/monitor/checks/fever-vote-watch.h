#pragma once

#include "ns3/fever-certificate.h"
#include "ns3/fever-summary.h"

#include <map>

namespace ns3::fever
{

/**
 * Judges `one_vote`: no correct node votes for two blocks in one phase of a view, across its
 * restarts too. Every core's safety rests on that, but a second vote only rarely leads to a fork
 * that shows.
 */
class VoteWatch
{
  public:
    /// A correct node sends a vote.
    void OnVote(GlobalTime time, NodeId node, const Statement& vote);
    Verdict Judge() const;

  private:
    std::map<std::pair<NodeId, StatementKind>, Statement> m_highest;
    std::optional<Verdict> m_violation;
};

} // namespace ns3::fever
