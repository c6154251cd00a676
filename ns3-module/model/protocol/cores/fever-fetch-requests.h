#pragma once

#include "ns3/fever-block.h"

#include <vector>

namespace ns3::fever
{

/**
 * A replica's requests for blocks that have had no reply, and how long to wait for the next reply.
 *
 * A reply can take far longer than Δ to cross a thin link. Asking again would put a second copy on
 * that link and make every later reply slower still. So a reply that comes late makes the replica
 * more patient, until replies are quick again or it has all its blocks.
 */
class FetchRequests
{
  public:
    explicit FetchRequests(Duration delta);

    /// Notes a request that follows `retries` unanswered ones. Returns when it is overdue.
    LocalTime OnRequest(LocalTime now, NodeId peer, const Hash& block, uint32_t retries);
    /// `peer` has sent a reply that begins with `block`. False if it was not asked for that.
    bool OnReply(LocalTime now, NodeId peer, const Hash& block);

    /// The wait that late replies have called for; 0 if there were none.
    Duration LearnedPatience() const;
    void ForgetPatience();

  private:
    struct Request
    {
        NodeId peer;
        Hash block;
        LocalTime sent;
        Duration patience;
    };

    Duration m_delta;
    Duration m_learnedPatience;
    NodeId m_lastLatePeer = NO_NODE;
    std::vector<Request> m_unanswered; ///< The oldest first.
};

} // namespace ns3::fever
