#include "fever-outcome-watch.h"

#include "fever-outage-plan.h"
#include "fever-stall-words.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// A QC's way to a node, the node's request for a block, and the reply, with one to spare.
constexpr int DELTAS_TO_FETCH = 4;

std::string
BacklogOf(const Summary& summary)
{
    return Counted(summary.backlog.value_or(Backlog{}).transactions, "transaction");
}

std::string
RateInWords(double rate)
{
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.3g", rate);
    return rate >= 100 ? Grouped(std::llround(rate)) : text.data();
}

} // namespace

OutcomeWatch::OutcomeWatch(const Terms& terms, const ChainWatch& chain)
    : m_terms(terms),
      m_chain(chain),
      m_pauses({std::min(4 * terms.parameters.delta, 2 * terms.parameters.gamma),
                terms.StallLimit(),
                terms.worstProgressBound}),
      m_witness(terms)
{
    if (terms.arrivals)
    {
        m_transactions.emplace(*terms.arrivals);
        m_load.emplace(terms, *terms.arrivals);
    }
}

void
OutcomeWatch::NoteStall()
{
    m_presentStall = m_witness.FactsAt(m_pauses.StallsAt(), m_pauses.PauseBegan());
}

void
OutcomeWatch::OnFirstEntry(GlobalTime time)
{
    m_pauses.OnFirstEntry(time);
}

void
OutcomeWatch::OnWindow(GlobalTime time, const WindowChanged& window)
{
    AdvanceTo(time);
    const bool wasInOutage = m_pauses.IsInOutage();
    m_pauses.OnWindow(time, window);
    const bool isRestart = window.kind == WindowKind::RESTART;
    m_openRestarts += isRestart ? (window.open ? 1 : -1) : 0;
    m_lastWasRestart = window.mild ? m_lastWasRestart : isRestart;
    if (m_load && wasInOutage != m_pauses.IsInOutage())
    {
        wasInOutage ? m_load->OnOutageEnds(time) : m_load->OnOutageBegins();
    }
}

void
OutcomeWatch::OnNewBlock(GlobalTime time,
                         const Committed& commit,
                         std::optional<GlobalTime> proposed)
{
    AdvanceTo(time);
    if (const Duration length = time - m_pauses.PauseBegan();
        m_presentStall && (!m_pastStall || length > m_pastStall->length))
    {
        m_pastStall = {length, *m_presentStall};
    }
    m_presentStall.reset();
    m_pauses.OnNewBlock(time, proposed);
    m_witness.OnNewBlock();
    if (m_transactions && m_load)
    {
        m_transactions->OnNewBlock(time, commit);
        m_load->OnNewBlock(time,
                           proposed.value_or(time),
                           commit.block.view,
                           Int128{commit.firstTx} + commit.txCount);
    }
}

bool
OutcomeWatch::IsAnyNodeBehind(GlobalTime now) const
{
    const std::optional<ChainWatch::Lag> lag = m_chain.OldestLag();
    return lag && now - lag->committed > DELTAS_TO_FETCH * m_terms.parameters.delta;
}

// A node lags if it still lacks a committed block after 4Δ of calm from the next QC.
bool
OutcomeWatch::HasLaggard(GlobalTime now) const
{
    const std::optional<ChainWatch::Lag> lag = m_chain.OldestLag();
    return lag && lag->announced &&
           m_pauses.CalmBy(now) - *lag->announced > DELTAS_TO_FETCH * m_terms.parameters.delta;
}

void
OutcomeWatch::AddFigures(GlobalTime end, Summary& summary) const
{
    std::tie(summary.longestStallFrom, summary.longestStall) = m_pauses.Longest(end);
    summary.lastCommit = m_pauses.LastCommit();
    if (m_transactions)
    {
        m_transactions->AddFigures(end, summary);
    }
}

// A chain is stalled after more calm than the stall limit without a commit. If more than t nodes
// are down for good, any unusual pause is a stall.
ChainOutcome
OutcomeWatch::Judge(GlobalTime end, const Summary& summary, bool messageWasDropped) const
{
    const StallFacts facts = m_witness.FactsAt(end, m_pauses.PauseBegan());
    const Duration limit = m_terms.StallLimit();
    if (m_pauses.CalmWait(end) > limit || (facts.downForGood && m_pauses.IsUnusual(end)))
    {
        StallCircumstances circumstances{messageWasDropped};
        if (m_pauses.CalmWait(end) > limit && m_pauses.LongestCalm(end) <= limit)
        {
            circumstances.longestCalm = m_pauses.LongestCalm(end);
        }
        const std::string length = Describe(end - facts.since);
        return {ChainState::STALLED,
                (m_pauses.LastCommit() ? "No new block has been committed since " +
                                             Describe(facts.since) + ", for " + length
                                       : "No block was committed in " + length) +
                    ". " + StallCause(facts, m_terms) +
                    (m_pauses.IsInOutage() && m_openRestarts == 0 ? " A window is open too." : ""),
                StallRemedy(facts, circumstances, m_terms, summary)};
    }
    ChainOutcome outcome = JudgeUnstalled(end, facts, summary);
    if (m_pastStall)
    {
        outcome.cause += " Earlier the chain stalled for " + Describe(m_pastStall->length) +
                         ", from " + Describe(m_pastStall->facts.since) +
                         ". This was its state at " + Describe(m_pastStall->facts.at) + ". " +
                         StallCause(m_pastStall->facts, m_terms);
    }
    return outcome;
}

// Of the outcomes that fit a chain which commits, overloaded comes before lagging.
ChainOutcome
OutcomeWatch::JudgeUnstalled(GlobalTime end, const StallFacts& facts, const Summary& summary) const
{
    if (const std::string doubt = WhyTooSoonToTell(end); !doubt.empty())
    {
        return Undecided(end, doubt, facts, summary);
    }
    const LoadWatch::Judgement load =
        m_load ? m_load->Judge(end, HasOutageAfter(m_terms, end)) : LoadWatch::Judgement{};
    if (load.trend == LoadWatch::Trend::GROWING)
    {
        ChainOutcome outcome = Overloaded(load, facts);
        outcome.cause += HasLaggard(end) ? " " + LagInWords(end, summary) : "";
        return outcome;
    }
    if (HasLaggard(end))
    {
        const std::vector<std::string> broken = summary.BrokenAssumptions();
        return {ChainState::LAGGING,
                LagInWords(end, summary),
                "Run for longer to see if it catches up. If it does not, " +
                    (broken.empty() ? "give it a faster link, or lower the workload."
                                    : "follow the advice under " + Listed(broken) + ".")};
    }
    // Without an outage, a node misses a block only until the next correct leader's QC.
    if (const auto lag = m_chain.OldestLag();
        lag && IsAnyNodeBehind(end) && m_pauses.LastOutageEnd() > lag->committed)
    {
        return Undecided(end,
                         LagInWords(end, summary) + " The node has not had time to fetch it.",
                         facts,
                         summary);
    }
    if (load.trend == LoadWatch::Trend::TOO_SOON)
    {
        return Undecided(
            end,
            "The chain commits, but has a backlog of " + BacklogOf(summary) +
                ". Too few leaders have had their turn to tell if the backlog is growing.",
            facts,
            summary);
    }
    return {ChainState::LIVE, LiveInWords(end, summary, load.trend == LoadWatch::Trend::DRAINING)};
}

std::string
OutcomeWatch::LiveInWords(GlobalTime end, const Summary& summary, bool draining) const
{
    std::string text = draining
                           ? "The chain is working off a backlog of " + BacklogOf(summary) + "."
                           : "The chain keeps up.";
    const Duration pause = end - m_pauses.PauseBegan();
    text += pause > m_terms.parameters.delta && summary.longestStallFrom != m_pauses.PauseBegan()
                ? " The run ends " + Describe(pause) + " into a recurring pause in commits."
                : " Its last commit came " + Describe(pause) + " before the end.";
    return IsAnyNodeBehind(end) ? text + " " + LagInWords(end, summary) : text;
}

std::string
OutcomeWatch::WhyTooSoonToTell(GlobalTime end) const
{
    const std::optional<GlobalTime> last = m_pauses.LastCommit();
    const std::string lastCommit =
        last ? "the last new commit was at " + Describe(*last) : "nothing has been committed";
    if (m_pauses.IsInOutage())
    {
        return (m_openRestarts > 0
                    ? "The run ends with " + Counted(m_openRestarts, "correct node") +
                          " down for a restart; "
                    : "The run ends inside a window; ") +
               lastCommit + ".";
    }
    if (!m_pauses.HasBegun())
    {
        return "No correct node has entered a view: none of their clocks has reached 0.";
    }
    const std::string allowed =
        " The protocol may take up to " + Describe(m_terms.StallLimit()) + " to commit.";
    if (const std::optional<GlobalTime> gst = m_pauses.OutageEndedInPause())
    {
        // Under windows that keep coming, a pause like the earlier ones is the chain's normal
        // state.
        if (HasOutageAfter(m_terms, end) && m_pauses.IsUsualWithOutages(end))
        {
            return "";
        }
        return "The run ends " + Describe(end - *gst) +
               (m_lastWasRestart ? " after a restart; " : " after a window; ") + lastCommit + "." +
               allowed;
    }
    if (!last)
    {
        return "Nothing has been committed yet." + allowed;
    }
    if (m_pauses.IsUnusual(end))
    {
        return "The run ends " + Describe(end - *last) + " after the last new commit." + allowed;
    }
    return "";
}

ChainOutcome
OutcomeWatch::Undecided(GlobalTime end,
                        const std::string& why,
                        const StallFacts& facts,
                        const Summary& summary) const
{
    // A longer run needs time to commit again or to count as stalled, and then to show the load.
    const Parameters& p = m_terms.parameters;
    const Duration view = summary.commitLatency ? std::min(summary.commitLatency->p50, p.gamma)
                                                : std::min(m_terms.coreDelays * p.delta, p.gamma);
    const Duration faultyTurns =
        (m_load ? m_load->RoundsToJudge() : 0) * m_terms.faulty.size() * p.k * p.gamma;
    const Duration calm =
        m_terms.StallLimit() + (m_load ? m_load->ViewsToJudge() * view + faultyTurns : p.gamma);
    const GlobalTime start = facts.firstStart;
    const GlobalTime from =
        m_pauses.HasBegun() || start == GlobalTime::Never() ? end : std::max(end, start);
    const std::optional<Duration> needed = DurationWithCalm(m_terms, from, calm);
    return {ChainState::UNDECIDED,
            why,
            needed ? "To find out, run with --set duration=" + ExactSeconds(*needed) + "s"
                   : "To find out, leave more time between the windows.",
            needed};
}

ChainOutcome
OutcomeWatch::Overloaded(const LoadWatch::Judgement& load, const StallFacts& facts) const
{
    const Parameters& p = m_terms.parameters;
    const std::string capacity = RateInWords(load.capacity);
    std::string cause =
        "The chain commits " + std::string(load.withoutPauses ? "at most " : "about ") + capacity +
        " transactions a second" + (load.withOutages ? ", counting the windows," : "") + " while " +
        RateInWords(m_terms.arrivals.value_or(Arrivals{}).rate) + " arrive, so its backlog grows.";
    if (!facts.down.empty())
    {
        cause +=
            " " + Capitalised(NodesAre(facts.down)) + " down" +
            (m_terms.keepsFeversLemmas
                 ? ", and the turn of a leader that is down takes kΓ = " + Describe(p.k * p.gamma)
                 : "") +
            ".";
    }
    std::string other = "raise workload.block_txs";
    const auto bottleneck = m_load ? m_load->GetBottleneck() : LoadWatch::Bottleneck::NONE;
    if (bottleneck == LoadWatch::Bottleneck::LINKS)
    {
        cause += " Proposals spend most of their time on the access links.";
        other = "give the nodes more bandwidth";
    }
    else if (bottleneck == LoadWatch::Bottleneck::PROCESSORS)
    {
        cause += " Proposals spend most of their time in the processors.";
        other = "lower the costs in [cpu]";
    }
    return {ChainState::OVERLOADED,
            cause,
            "Lower workload.rate " + std::string(load.withoutPauses ? "well " : "") + "below " +
                capacity + ", or " + other + "."};
}

std::string
OutcomeWatch::LagInWords(GlobalTime end, const Summary& summary) const
{
    const ChainWatch::Lag lag = m_chain.OldestLag().value_or(ChainWatch::Lag{});
    const LowestHeight lowest = summary.lowestHeight.value_or(LowestHeight{});
    return "Node " + std::to_string(lowest.node) + " has committed " + Grouped(lowest.height) +
           " of the chain's " + Counted(summary.commits, "block") +
           "; another node committed the next one " + Describe(end - lag.committed) + " ago.";
}

} // namespace ns3::fever
