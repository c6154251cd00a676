#pragma once

#include "ns3/fever-leaders.h"
#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// Judges Lemma 4: a correct leader whose turn begins after GST forms QCs for the turn's first k-2
/// views, before any correct node enters a later turn.
class TurnWatch
{
  public:
    /// How many turns were judged, and the first that failed.
    struct Judgement
    {
        uint64_t judged = 0; ///< The turns of correct leaders that nothing excused.
        std::optional<Failure> failure;
    };

    explicit TurnWatch(View k);

    /// A correct node enters a view higher than any has been in.
    void OnFirstEntry(GlobalTime time, View view, bool synchronous);
    /// A window opens or closes, which excuses the present turn.
    void OnDisturbed();
    void OnQc(View view);

    /// Judges the turns that have passed, and forgets them. Judge() still counts them.
    void Settle(const LeaderSchedule& leaders, const std::vector<bool>& correct);
    Judgement Judge(const LeaderSchedule& leaders, const std::vector<bool>& correct) const;

  private:
    struct Turn
    {
        View first;
        View qcs;        ///< For consecutive views from the first.
        GlobalTime left; ///< When a correct node first entered a later turn.
    };

    View m_k;
    std::optional<Turn> m_present;
    std::vector<Turn> m_past;
    Judgement m_settled;
};

} // namespace ns3::fever
