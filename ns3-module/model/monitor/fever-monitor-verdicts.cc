// How the Monitor turns what it has seen into a summary and its verdicts, when the run ends.

#include "fever-monitor.h"
#include "fever-wording.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr const char* STILL_BEHIND = "a correct node was still behind when the run ended";

/// The recovery watch sees only the QCs that end a recovery, so it may believe that none came.
Verdict
AllowingForOtherQcs(const Verdict& verdict, const Summary& summary)
{
    const bool anyEnded =
        std::any_of(summary.recoveries.begin(),
                    summary.recoveries.end(),
                    [](const Recovery& recovery) { return recovery.latency.has_value(); });
    if (verdict.status != Status::NOT_APPLICABLE || summary.qcs == 0 || anyEnded)
    {
        return verdict;
    }
    return Verdict::NotApplicable(
        summary.recoveries.empty()
            ? "the run has no GST, and no correct leader formed a QC outside windows"
            : "no correct leader formed a QC after a GST, but synchrony ended too soon to test the "
              "bound");
}

void
LeaveOutWhatIsFevers(std::vector<Check>& checks)
{
    for (Check& check : checks)
    {
        const bool isLemma = check.name == "lemma_1" || check.name == "lemma_4";
        if (isLemma || check.name == "clock_gap" || check.name == "latency_bound" ||
            check.name == "word_bound")
        {
            const char* what = isLemma ? "has this lemma" : "has this bound";
            check.verdict = Verdict::NotApplicable(std::string("only Fever ") +
                                                   (check.guarantee ? what : "assumes this"));
            check.foreign = true;
        }
    }
}

} // namespace

Summary
Monitor::Finish(GlobalTime end)
{
    m_recovery.OnSynchronyEnds(end);
    m_progress.OnSynchronyEnds(end);
    m_withinDelta.Finish(end);

    m_summary.duration = end.SinceZero();
    m_summary.maxGap = m_gap.Largest(end);
    m_summary.recoveries = m_recovery.Recoveries();
    for (Recovery& recovery : m_summary.recoveries)
    {
        recovery.bounded = m_keepsFeversLemmas;
    }
    m_summary.maxWait = m_progress.LongestWait();
    m_summary.progressBound = m_progress.Bound();
    m_summary.lateMessages = m_withinDelta.LateArrivals();
    m_summary.turnsJudged = m_lemmas.TurnsJudged();
    m_chain.AddFigures(m_summary);
    m_outcome.AddFigures(end, m_summary);

    m_summary.checks = JudgeAll(end);
    m_summary.outcome = m_outcome.Judge(end, m_summary, m_lostMessage.has_value());
    // A transaction that waits on a chain which is not live may wait for any length of time.
    if (std::optional<Backlog>& backlog = m_summary.backlog;
        backlog && backlog->transactions > 0 && m_summary.commits > 0 &&
        (m_summary.outcome.state == ChainState::STALLED ||
         m_summary.outcome.state == ChainState::OVERLOADED))
    {
        backlog->flattersLatency = true;
    }
    return m_summary;
}

std::vector<Check>
Monitor::JudgeAll(GlobalTime end)
{
    const std::vector<std::string> all{"faults", "clock_gap", "delay_bound", "view_time"};
    const Verdict clockGap = m_gap.Judge(end);
    std::vector<Check> checks{
        {"faults", false, {}, JudgeFaults()},
        {"clock_gap", false, {}, clockGap},
        {"delay_bound", false, {}, JudgeDelays()},
        {"view_time", false, {}, m_viewTime.Judge(end)},
        {"agreement", true, {"faults"}, m_chain.JudgeAgreement()},
        {"view_order", true, {}, m_viewOrder},
        {"progress", true, all, m_progress.Judge()},
        {"latency_bound", true, all, AllowingForOtherQcs(m_recovery.JudgeLatency(), m_summary)},
        {"word_bound", true, all, AllowingForOtherQcs(m_recovery.JudgeWords(), m_summary)},
        {"lemma_1", true, {"faults"}, m_lemmas.JudgeLemma1(clockGap)},
        {"commit_progress", true, all, JudgeCommitProgress(end)},
        {"catch_up", true, {"faults"}, JudgeCatchUp(end)},
        {"lemma_4", true, all, m_lemmas.JudgeLemma4()}};
    if (!m_keepsFeversLemmas)
    {
        LeaveOutWhatIsFevers(checks);
    }
    if (m_votes)
    {
        checks.push_back({"one_vote", true, {}, m_votes->Judge()});
    }
    if (m_rescue)
    {
        m_rescue->Excuse(checks);
        checks.push_back({"rescue_bound", true, {"faults", "delay_bound"}, m_rescue->Judge(end)});
        m_rescue->AddFigures(m_summary);
    }
    return checks;
}

Verdict
Monitor::JudgeFaults() const
{
    const std::size_t f = m_premises.faulty.size();
    const std::string t = std::to_string(m_p.t);
    if (f <= m_p.t)
    {
        return Verdict::Held("f = " + std::to_string(f) + ", within t = " + t);
    }
    return Verdict::Violated(GlobalTime{},
                             std::to_string(f) + " nodes are faulty, and " + std::to_string(m_p.n) +
                                 " nodes tolerate t = " + t + "; that many faults need " +
                                 std::to_string(3 * f + 1) + " nodes");
}

Verdict
Monitor::JudgeDelays() const
{
    const std::string delta = "Δ = " + Describe(m_p.delta);
    const auto& miss = m_withinDelta.FirstMiss();
    if (m_lostMessage && (!miss || m_lostMessage->time <= miss->due))
    {
        return *m_lostMessage;
    }
    if (!miss)
    {
        const char* where = m_networkStretches.IsEmpty() ? "the longest delay was "
                                                         : "the longest delay outside windows was ";
        return Verdict::Held(m_summary.maxDelay
                                 ? where + Describe(*m_summary.maxDelay) + ", within " + delta
                                 : "no message was overdue, with " + delta);
    }
    std::string detail = "with " + delta + ", " + m_withinDelta.DescribeMisses() + ". ";
    if (m_summary.lateMessages.empty())
    {
        return Verdict::Violated(miss->due,
                                 detail + "It was lost, or still on its way when the run ended; "
                                          "run for longer to find out which");
    }
    const LateMessage& late = m_summary.lateMessages.front();
    const std::string whole = Describe(late.arrived - late.sent);
    if (const std::string parts = late.PartsInWords(); !parts.empty())
    {
        const bool sentInWindow = late.due - m_p.delta > late.sent;
        detail += miss->arrived ? (sentInWindow ? "Of its whole " + whole : "Of that")
                                : "It was lost, or still on its way. Of the " + whole +
                                      " that a '" + late.type + "' message took";
        detail += ", " + parts + ". ";
    }
    const bool wasTooSlow = m_summary.maxDelay > m_p.delta;
    return Verdict::Violated(
        miss->due,
        detail + "Raise Δ" +
            (wasTooSlow ? " above the longest delay, " +
                              DescribeApartFrom(m_summary.maxDelay.value_or(Duration{}), m_p.delta)
                        : "") +
            "; or " + late.Remedy(m_p.delta));
}

Verdict
Monitor::JudgeCommitProgress(GlobalTime end) const
{
    if (const std::optional<Failure> failure = m_commitProgress.Overdue(end))
    {
        return Verdict::Violated(failure->time, failure->detail);
    }
    if (m_outcome.IsAnyNodeBehind(end))
    {
        return Verdict::NotApplicable(STILL_BEHIND);
    }
    if (m_commitProgress.Settled() == 0)
    {
        return Verdict::NotApplicable("outside windows, no block was decided by QCs in a row "
                                      "and then committed by all");
    }
    return Verdict::Held("outside windows, all correct nodes committed a decided block within " +
                         Describe(m_commitProgress.LongestWait()));
}

Verdict
Monitor::JudgeCatchUp(GlobalTime end) const
{
    if (const std::optional<Failure>& failure = m_catchUp.GetFailure())
    {
        return Verdict::Violated(failure->time, failure->detail);
    }
    if (m_summary.commits == 0)
    {
        return Verdict::NotApplicable("nothing was committed");
    }
    return m_outcome.IsAnyNodeBehind(end) ? Verdict::NotApplicable(STILL_BEHIND)
                                          : Verdict::Held("no correct node was left behind");
}

} // namespace ns3::fever
