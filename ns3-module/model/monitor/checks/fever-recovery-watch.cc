#include "fever-recovery-watch.h"

#include "ns3/fever-wording.h"

#include <algorithm>

namespace ns3::fever
{

RecoveryWatch::RecoveryWatch(const Parameters& parameters)
    : m_p(parameters)
{
}

void
RecoveryWatch::OnStart(uint32_t faultyLeaders)
{
    Begin(GlobalTime{}, std::nullopt, faultyLeaders);
    m_currentIsStart = true;
}

void
RecoveryWatch::OnGst(GlobalTime time, std::optional<Duration> gap, uint32_t faultyLeaders)
{
    Begin(time, gap, faultyLeaders);
    m_currentIsStart = false;
}

void
RecoveryWatch::Begin(GlobalTime time, std::optional<Duration> gap, uint32_t faultyLeaders)
{
    Recovery recovery{time};
    recovery.gap = gap;
    recovery.faultyLeaders = faultyLeaders;
    recovery.latencyBound = Int128{m_p.k} * (faultyLeaders + 3) * m_p.gamma;
    recovery.wordBound = uint64_t{2} * (faultyLeaders + 3) * m_p.n;
    m_current = recovery;
}

void
RecoveryWatch::OnSynchronyEnds(GlobalTime time)
{
    if (!m_current)
    {
        return;
    }
    Recovery& recovery = *m_current;
    recovery.interval = time - recovery.gst;
    if (!recovery.latency)
    {
        CheckLatency(time, recovery);
    }
    if (m_currentIsStart)
    {
        m_start = recovery;
    }
    else
    {
        m_recoveries.push_back(recovery);
    }
    m_current.reset();
}

void
RecoveryWatch::OnFirstEntry(GlobalTime time)
{
    m_firstEntry = time;
}

// The paper counts words from GST+Δ until the first QC of a correct leader.
void
RecoveryWatch::OnSent(GlobalTime time, const Sent& sent)
{
    if (m_current && !m_current->latency && time >= m_current->gst + m_p.delta)
    {
        CountWords(time, sent);
    }
}

void
RecoveryWatch::CountWords(GlobalTime time, const Sent& sent)
{
    Recovery& recovery = *m_current;
    recovery.words += sent.words;
    // Strictly after: the answer to a held message can arrive at exactly GST + 2Δ.
    if (time <= recovery.gst + 2 * m_p.delta)
    {
        return;
    }
    recovery.wordsAfter2Delta += sent.words;
    recovery.pacemakerMessages += sent.pacemakers ? 1 : 0;
    if (recovery.pacemakerMessages > recovery.wordBound && !m_wordViolation)
    {
        m_wordViolation = Verdict::Violated(
            time,
            "correct nodes sent more than 2(f*+3)n = " + std::to_string(recovery.wordBound) +
                " pacemaker messages, from 2Δ after " + NameOfCurrent(recovery) +
                ", before any correct leader formed a QC");
    }
}

// The latency runs to the first QC that is strictly after the GST.
void
RecoveryWatch::OnQc(GlobalTime time)
{
    if (m_current && !m_current->latency && time > m_current->gst)
    {
        m_current->latency = time - m_current->gst;
        CheckLatency(time, *m_current);
    }
}

void
RecoveryWatch::OnNewHeight(GlobalTime time)
{
    if (m_current && !m_current->commitLatency && time > m_current->gst)
    {
        m_current->commitLatency = time - m_current->gst;
    }
}

void
RecoveryWatch::OnKeptGoing()
{
    if (m_current)
    {
        m_current->keptGoing = true;
    }
}

// The nodes have caught up once none lacks a block from before the GST, or one older than Δ.
void
RecoveryWatch::OnLag(GlobalTime time, std::optional<GlobalTime> oldestLag)
{
    if (m_current && !m_current->catchUp &&
        (!oldestLag || (*oldestLag > m_current->gst && time - *oldestLag <= m_p.delta)))
    {
        m_current->catchUp = time - m_current->gst;
    }
}

// The QC is due k(f*+3)Γ after the GST, or after the first entry to a view if that is later.
void
RecoveryWatch::CheckLatency(GlobalTime time, const Recovery& recovery)
{
    if (m_latencyViolation || !m_firstEntry)
    {
        return;
    }
    const GlobalTime due = std::max(recovery.gst, *m_firstEntry) + recovery.latencyBound;
    if (time > due)
    {
        const std::string waited = DescribeApartFrom(time - recovery.gst, recovery.latencyBound);
        m_latencyViolation = Verdict::Violated(
            due,
            "no correct leader formed a QC within k(f*+3)Γ = " + Describe(recovery.latencyBound) +
                " of " + NameOfCurrent(recovery) +
                ", with f* = " + std::to_string(recovery.faultyLeaders) + "; " +
                (recovery.latency ? "the first took " + waited : "none came in " + waited));
    }
}

std::string
RecoveryWatch::NameOfCurrent(const Recovery& recovery) const
{
    return m_currentIsStart ? "the start" : "the GST at " + Describe(recovery.gst);
}

const std::vector<Recovery>&
RecoveryWatch::Recoveries() const
{
    return m_recoveries;
}

std::vector<Recovery>
RecoveryWatch::Evidence() const
{
    std::vector<Recovery> evidence = m_recoveries;
    if (evidence.empty() && m_start)
    {
        evidence.push_back(*m_start);
    }
    evidence.erase(std::remove_if(evidence.begin(),
                                  evidence.end(),
                                  [](const Recovery& recovery) { return !recovery.latency; }),
                   evidence.end());
    return evidence;
}

std::string
RecoveryWatch::NoteOnGstsWithoutQc() const
{
    const auto undecided =
        std::count_if(m_recoveries.begin(), m_recoveries.end(), [](const Recovery& recovery) {
            return !recovery.latency;
        });
    return undecided == 0 ? ""
                          : ", not counting " + Counted(undecided, "GST") +
                                " after which no correct leader formed a QC";
}

std::optional<Verdict>
RecoveryWatch::OpenIfNoQcAfterLastGst() const
{
    if (m_recoveries.empty() || m_recoveries.back().latency)
    {
        return std::nullopt;
    }
    return Verdict::NotApplicable(
        "no correct leader formed a QC after the last GST, but synchrony ended after " +
        Describe(m_recoveries.back().interval) + ", too soon to tell");
}

Verdict
RecoveryWatch::JudgeLatency() const
{
    const std::vector<Recovery> evidence = Evidence();
    if (m_latencyViolation)
    {
        return *m_latencyViolation;
    }
    if (evidence.empty())
    {
        return Verdict::NotApplicable(
            "no QC formed, but synchrony ended too soon to test the bound");
    }
    const Recovery& slowest = *SlowestRecovery(evidence);
    const Duration latency = slowest.latency.value_or(Duration{});
    return OpenIfNoQcAfterLastGst().value_or(Verdict::Held(
        (m_recoveries.empty() ? "the first QC took " + Describe(latency)
                              : "a QC came at most " + Describe(latency) + " after a GST") +
        "; the bound is " + Describe(slowest.latencyBound) +
        (latency > slowest.latencyBound ? ", counted from when a correct node first entered a view"
                                        : "") +
        NoteOnGstsWithoutQc()));
}

Verdict
RecoveryWatch::JudgeWords() const
{
    const std::vector<Recovery> evidence = Evidence();
    if (m_wordViolation)
    {
        return *m_wordViolation;
    }
    if (evidence.empty())
    {
        return Verdict::NotApplicable(
            "no QC formed, and the pacemaker's messages had not yet reached the bound");
    }
    const Recovery& costliest =
        *std::max_element(evidence.begin(), evidence.end(), [](const auto& a, const auto& b) {
            return a.pacemakerMessages < b.pacemakerMessages;
        });
    return OpenIfNoQcAfterLastGst().value_or(Verdict::Held(
        "at most " + Counted(costliest.pacemakerMessages, "pacemaker message") +
        (m_recoveries.empty() ? " from 2Δ" : " from GST+2Δ") + " to the next QC; the bound is " +
        std::to_string(costliest.wordBound) + NoteOnGstsWithoutQc()));
}

} // namespace ns3::fever
