#pragma once

#include "ns3/fever-leaders.h"
#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// Lemma 4: a correct leader whose turn begins after GST forms k-2 QCs before anyone leaves it.
class TurnWatch
{
  public:
    struct Judgement
    {
        uint64_t judged = 0;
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
        View qcs;
        GlobalTime left;
    };

    View m_k;
    std::optional<Turn> m_present;
    std::vector<Turn> m_past;
    Judgement m_settled;
};

} // namespace ns3::fever
