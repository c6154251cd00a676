#include "fever-fetch-requests.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{

FetchRequests::FetchRequests(Duration delta)
    : m_delta(delta)
{
}

LocalTime
FetchRequests::OnRequest(LocalTime now, NodeId peer, const Hash& block, uint32_t retries)
{
    // The wait is one round trip at first. It doubles with every second retry, up to 16Δ, in case
    // replies are slow and not lost.
    const Duration patience =
        std::max((2 << std::min(retries / 2, 3U)) * m_delta, m_learnedPatience);
    constexpr std::size_t MOST_REMEMBERED = 64;
    if (m_unanswered.size() == MOST_REMEMBERED)
    {
        m_unanswered.erase(m_unanswered.begin());
    }
    m_unanswered.push_back({peer, block, now, patience});
    return now + patience;
}

bool
FetchRequests::OnReply(LocalTime now, NodeId peer, const Hash& block)
{
    // The newest request, since an older one for the same block may have been lost.
    const auto found =
        std::find_if(m_unanswered.rbegin(), m_unanswered.rend(), [&](const Request& request) {
            return request.peer == peer && request.block == block;
        });
    if (found == m_unanswered.rend())
    {
        return false;
    }
    const Duration took = now - found->sent;
    const Duration patience = found->patience;
    m_unanswered.erase(std::next(found).base());
    if (took <= patience)
    {
        // A reply in time lowers the patience to four times what it took, but by at most half.
        m_learnedPatience = std::min(m_learnedPatience, std::max(4 * took, m_learnedPatience / 2));
    }
    else if (std::exchange(m_lastLatePeer, peer) != peer)
    {
        // A late reply raises the patience to twice what it took, but at most fourfold, in case an
        // outage held the reply back. The same peer cannot raise it twice in a row: a thin link
        // makes every peer late, while one late peer may be faulty.
        m_learnedPatience = std::max(m_learnedPatience, std::min(2 * took, 4 * patience));
    }
    return true;
}

Duration
FetchRequests::LearnedPatience() const
{
    return m_learnedPatience;
}

void
FetchRequests::ForgetPatience()
{
    m_learnedPatience = {};
    m_lastLatePeer = NO_NODE;
}

} // namespace ns3::fever
