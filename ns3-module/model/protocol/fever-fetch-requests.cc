#include "fever-fetch-requests.h"

#include <algorithm>

namespace ns3::fever
{

FetchRequests::FetchRequests(Duration delta)
    : m_delta(delta)
{
}

LocalTime
FetchRequests::OnRequest(LocalTime now, NodeId peer, const Hash& block, uint32_t retries)
{
    // One round trip at first; then up to 16Δ, in case replies are slow and not lost.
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

FetchRequests::Reply
FetchRequests::OnReply(LocalTime now, NodeId peer, const Hash& block)
{
    const auto found =
        std::find_if(m_unanswered.begin(), m_unanswered.end(), [&](const Request& request) {
            return request.peer == peer && request.block == block;
        });
    if (found == m_unanswered.end())
    {
        return Reply::UNASKED;
    }
    const Duration took = now - found->sent;
    const Duration patience = found->patience;
    m_unanswered.erase(found);
    if (took <= patience)
    {
        return Reply::IN_TIME;
    }
    // The second limit is for a reply that an outage, or a faulty peer, held back for hours.
    m_learnedPatience = std::max(m_learnedPatience, std::min(2 * took, 4 * patience));
    return Reply::LATE;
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
}

} // namespace ns3::fever
