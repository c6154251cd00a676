#include "fever-load-watch.h"

#include <algorithm>

namespace ns3::fever
{

LoadWatch::LoadWatch(const Terms& terms, Arrivals arrivals)
    : m_arrivals(arrivals),
      m_roundViews(terms.parameters.k * terms.parameters.n),
      m_gamma(terms.parameters.gamma),
      m_blockTxs(terms.parameters.blockTxs),
      // With random leaders, chance decides how many faulty turns fall in a single round's time.
      m_fewestRounds(!terms.faulty.empty() && terms.leaders->LongestRun(1) > 1 ? 4 : 1)
{
    for (const FaultSpan& fault : terms.faults)
    {
        m_faultChanges.emplace_back(fault.start, 1);
        m_faultChanges.emplace_back(fault.end, -1);
    }
    std::sort(m_faultChanges.rbegin(), m_faultChanges.rend());
}

// Moments before and after a change of the faults are not alike, so the comparison begins anew.
void
LoadWatch::NoteFaultsUpTo(GlobalTime time)
{
    for (; !m_faultChanges.empty() && m_faultChanges.back().first <= time;
         m_faultChanges.pop_back())
    {
        m_activeFaults += m_faultChanges.back().second;
        m_rounds.clear();
        m_firstOutageEnd.reset();
    }
}

void
LoadWatch::OnProposalArrived(GlobalTime time, const Received& received)
{
    const DelayParts& parts = received.parts;
    const float delay =
        DelayParts::Seconds(time - received.sent - Duration::Nanos(parts.windowNanos));
    const float links = parts.rest == DelayParts::Rest::RECEIVERS_LINK
                            ? delay - parts.distance - parts.processors
                            : parts.sendersLink + parts.receiversLink;
    Bottleneck bottleneck = links > delay / 2 ? Bottleneck::LINKS : Bottleneck::NONE;
    bottleneck = parts.processors > delay / 2 ? Bottleneck::PROCESSORS : bottleneck;
    ++m_proposalsByBottleneck[static_cast<std::size_t>(bottleneck)];
}

LoadWatch::Bottleneck
LoadWatch::GetBottleneck() const
{
    return static_cast<Bottleneck>(
        std::max_element(m_proposalsByBottleneck.begin(), m_proposalsByBottleneck.end()) -
        m_proposalsByBottleneck.begin());
}

void
LoadWatch::OnNewBlock(GlobalTime time, GlobalTime proposed, View view, Int128 transactions)
{
    const Sample sample{proposed,
                        view,
                        std::max<Int128>(m_arrivals.ReadyBy(proposed) - transactions, 0)};
    NoteFaultsUpTo(proposed);
    if (const Int128 backlog = m_arrivals.ReadyBy(time) - m_transactions;
        backlog > m_peakBacklog.queue)
    {
        m_peakBacklog = {time, view, backlog};
    }
    m_transactions = transactions;
    m_peakQueue = std::max(m_peakQueue, sample.queue);
    if (sample.queue == 0)
    {
        OnQueueEmptied(proposed);
    }
    else if (proposed >= m_calmFrom && m_rounds.empty())
    {
        m_firstRound = m_rounds.emplace_back(sample);
        m_steady = {};
    }
    else if (proposed >= m_calmFrom)
    {
        if (const Duration gap = proposed - m_lastBlock.time;
            view == m_lastBlock.view + 1 && gap <= 2 * m_gamma)
        {
            m_steady = {m_steady.blocks + 1,
                        m_steady.time + gap,
                        m_steady.growth + sample.queue - m_lastBlock.queue};
        }
        constexpr std::size_t RECENT_ROUNDS = 8;
        if (view >= m_rounds.back().view + m_roundViews)
        {
            m_rounds.push_back(sample);
        }
        if (m_rounds.size() > RECENT_ROUNDS + 1)
        {
            m_rounds.pop_front();
        }
    }
    m_lastBlock = sample;
}

// A chain that empties its queue has kept up so far, so the comparison begins anew.
void
LoadWatch::OnQueueEmptied(GlobalTime time)
{
    m_longestQueueCleared = std::max(m_longestQueueCleared, m_peakQueue);
    if (m_peakBacklog.time <= time)
    {
        m_largestBacklogCleared = std::max(m_largestBacklogCleared, m_peakBacklog.queue);
        m_peakBacklog = {};
    }
    m_peakQueue = 0;
    m_proposalsByBottleneck = {};
    m_rounds.clear();
    // A block can be proposed before an outage ends, and committed after.
    if (m_firstOutageEnd && m_firstOutageEnd->time <= time)
    {
        m_firstOutageEnd =
            m_lastOutageEnd.time > time ? std::optional(m_lastOutageEnd) : std::nullopt;
    }
}

void
LoadWatch::OnOutageBegins()
{
    m_calmFrom = GlobalTime::Never();
    m_rounds.clear();
}

void
LoadWatch::OnOutageEnds(GlobalTime time)
{
    m_calmFrom = time;
    m_lastOutageEnd = {time, m_lastBlock.view, m_arrivals.ReadyBy(time) - m_transactions};
    m_firstOutageEnd = m_firstOutageEnd.value_or(m_lastOutageEnd);
}

LoadWatch::Judgement
LoadWatch::Growing(Int128 growth, Duration time) const
{
    return {Trend::GROWING,
            std::max(m_arrivals.rate - static_cast<double>(growth) / time.InSeconds(), 0.0)};
}

LoadWatch::Judgement
LoadWatch::Judge(GlobalTime end, bool outagesGoOn) const
{
    if (m_lastBlock.queue <= m_blockTxs)
    {
        return JudgeBacklog(end);
    }
    // Under repeating outages, compare their ends. With faults, those must be a round apart.
    if (outagesGoOn && m_firstOutageEnd)
    {
        const Int128 growth = m_lastOutageEnd.queue - m_firstOutageEnd->queue;
        if (growth > m_blockTxs &&
            (m_activeFaults == 0 || m_lastOutageEnd.view - m_firstOutageEnd->view >= m_roundViews))
        {
            Judgement judgement = Growing(growth, m_lastOutageEnd.time - m_firstOutageEnd->time);
            judgement.withOutages = true;
            return judgement;
        }
    }
    return m_rounds.size() > m_fewestRounds ? JudgeRounds() : JudgePartOfARound(end);
}

// The last committed block left a harmless queue, but that block may be old. So the backlog must
// also be no more than the blocks under way, and what the chain has cleared before.
LoadWatch::Judgement
LoadWatch::JudgeBacklog(GlobalTime end) const
{
    constexpr int BLOCKS_UNDER_WAY = 5;
    const Int128 usual = BLOCKS_UNDER_WAY * m_blockTxs + 5 * m_largestBacklogCleared / 4;
    return {m_arrivals.ReadyBy(end) - m_transactions <= usual ? Trend::KEEPING_UP
                                                              : Trend::TOO_SOON};
}

Int128
LoadWatch::RoundsToJudge() const
{
    return m_fewestRounds + 1;
}

Int128
LoadWatch::ViewsToJudge() const
{
    // With no faulty leader a few dozen blocks will do, unless that many have shown no trend.
    constexpr uint64_t FEW_DOZEN = 36;
    const Int128 rounds = RoundsToJudge() * m_roundViews;
    return m_activeFaults > 0 || m_steady.blocks >= FEW_DOZEN ? rounds
                                                              : std::min<Int128>(rounds, FEW_DOZEN);
}

// Compares the same turn in two rounds. The queue grows if it has gained more than a block.
LoadWatch::Judgement
LoadWatch::JudgeRounds() const
{
    // The latest rounds decide, unless their change is too small to tell from chance.
    const Sample& latest = m_rounds.back();
    const Int128 recent = latest.queue - m_rounds.front().queue;
    const Int128 arrived =
        m_arrivals.ReadyBy(latest.time) - m_arrivals.ReadyBy(m_rounds.front().time);
    const bool isClear = std::max(recent, -recent) > m_blockTxs + arrived / 50;
    const Sample& earlier = isClear ? m_rounds.front() : m_firstRound;
    const Int128 growth = latest.queue - earlier.queue;
    if (growth > m_blockTxs)
    {
        return Growing(growth, latest.time - earlier.time);
    }
    return {growth < -m_blockTxs ? Trend::DRAINING : Trend::KEEPING_UP};
}

LoadWatch::Judgement
LoadWatch::JudgePartOfARound(GlobalTime end) const
{
    // Leaders differ in speed, so the queue must change by a wide margin: half of the arrivals over
    // 5 blocks, falling to a tenth over 25 or more.
    constexpr uint64_t FEWEST_BLOCKS = 5;
    if (!m_rounds.empty() && m_steady.blocks >= FEWEST_BLOCKS)
    {
        const double share = std::max(0.1, 2.5 / static_cast<double>(m_steady.blocks));
        const double margin = share * m_arrivals.rate * m_steady.time.InSeconds();
        if (m_steady.growth > m_blockTxs && static_cast<double>(m_steady.growth) > margin)
        {
            Judgement judgement = Growing(m_steady.growth, m_steady.time);
            judgement.withoutPauses = m_activeFaults > 0;
            return judgement;
        }
        if (m_activeFaults == 0 && static_cast<double>(m_steady.growth) < -margin)
        {
            return {Trend::DRAINING};
        }
    }
    // With no trend to go by, a queue is harmless if it is short, or like one that was cleared.
    return m_peakQueue <= std::max(2 * m_blockTxs, 5 * m_longestQueueCleared / 4)
               ? JudgeBacklog(end)
               : Judgement{Trend::TOO_SOON};
}

} // namespace ns3::fever
