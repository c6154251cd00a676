#pragma once

#include "ns3/fever-event.h"
#include "ns3/fever-summary.h"

#include <functional>

namespace ns3::fever
{

/**
 * Judges `latency_bound` and `word_bound`, which are Lemma 5, and measures what follows each GST.
 * After a GST, a correct leader forms a QC within k(f*+3)Γ. From GST+2Δ until that QC, correct
 * nodes send at most 2(f*+3)n of the pacemaker's messages.
 *
 * A run that begins synchronous is held to the lemma from time 0 too, though that is not listed as
 * a recovery. No bound runs before the execution begins, when a correct node first enters a view.
 */
class RecoveryWatch
{
  public:
    explicit RecoveryWatch(const Parameters& parameters);

    /// `faultyLeaders` is the lemma's f*.
    void OnStart(uint32_t faultyLeaders);
    void OnGst(GlobalTime time, std::optional<Duration> gap, uint32_t faultyLeaders);
    /// A window opens, or the run ends.
    void OnSynchronyEnds(GlobalTime time);

    // Of correct nodes only.
    void OnFirstEntry(GlobalTime time);
    void OnSent(GlobalTime time, const Sent& sent);
    void OnQc(GlobalTime time);
    void OnNewHeight(GlobalTime time);

    /// Straight after OnGst(), if the chain went on committing under the windows.
    void OnKeptGoing();

    bool AwaitsCatchUp() const
    {
        return m_current && !m_current->catchUp;
    }

    /// `oldestLag` is the first commit of the oldest block that some correct node lacks.
    void OnLag(GlobalTime time, std::optional<GlobalTime> oldestLag);

    const std::vector<Recovery>& Recoveries() const;
    Verdict JudgeLatency() const;
    Verdict JudgeWords() const;

  private:
    void CountWords(GlobalTime time, const Sent& sent);
    void Begin(GlobalTime time, std::optional<Duration> gap, uint32_t faultyLeaders);
    void CheckLatency(GlobalTime time, const Recovery& recovery);
    std::string NameOfCurrent(const Recovery& recovery) const;
    /// The recoveries that a QC ended, on which "held" rests. The start counts only if no GST came.
    std::vector<Recovery> Evidence() const;
    std::string NoteOnGstsWithoutQc() const;
    /// Earlier recoveries say nothing of a chain that has formed no QC since the last GST.
    std::optional<Verdict> OpenIfNoQcAfterLastGst() const;

    Parameters m_p;
    std::optional<GlobalTime> m_firstEntry;
    std::optional<Recovery> m_current;
    bool m_currentIsStart = false;
    std::optional<Recovery> m_start;
    std::vector<Recovery> m_recoveries;
    std::optional<Verdict> m_latencyViolation;
    std::optional<Verdict> m_wordViolation;
};

} // namespace ns3::fever
