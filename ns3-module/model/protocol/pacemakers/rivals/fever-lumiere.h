#pragma once

#include "fever-epoch-fever.h"

namespace ns3::fever
{

/**
 * Lumiere (Lewis-Pye, Malkhi, Naor and Nayak): Fever within epochs of 10n views. The quadratic
 * exchange comes only after an epoch in which too few leaders formed all their QCs.
 */
class Lumiere : public EpochFever
{
  public:
    /// How often each replica has a turn in an epoch.
    static constexpr uint32_t ROUNDS = 5;

    static PacemakerEntry Entry();
    explicit Lumiere(Context& context);

    void OnQc(const CertificatePtr& qc) override;
    bool IsOpen(View view) const override;

  private:
    /// The QCs seen of the latest epoch that has any.
    struct EpochQcs
    {
        View epoch = NO_VIEW;          ///< Its first view.
        std::vector<bool> seen;        ///< By view, from the first.
        std::vector<uint8_t> byLeader; ///< How many QCs each leader has formed.
        uint32_t perfectLeaders = 0;   ///< How many leaders have formed all of theirs.
    };

    /// The requests to begin an epoch.
    struct Exchange
    {
        Tally messages;
        View askedFor = NO_VIEW; ///< The last epoch that this replica asked for.
    };

    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void OnPaused(View first) override;
    void OnOpening(View view) override;

    void CountTowardsSuccess(View certified);
    /// Enters the next epoch, if the clock is waiting for it and the present one succeeded.
    void GoOnIfSuccessful();
    void AskForEpoch(View first);
    Exchange& ExchangeFor(View first);

    EpochQcs m_epochQcs;
    /// By the epoch's parity. A tally keeps only a signer's latest request, and a replica that has
    /// asked for the next epoch may still be needed in the quorum for the present one.
    std::array<Exchange, 2> m_exchanges;
    View m_lastQc = NO_VIEW; ///< The highest view whose QC has been seen.
    LocalTime m_lastQcAt;
};

} // namespace ns3::fever
