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
    /// The QCs seen of one epoch.
    struct Record
    {
        View epoch = NO_VIEW;
        std::vector<bool> seen;
        std::vector<uint8_t> byLeader;
        uint32_t perfectLeaders = 0;
    };

    struct Exchange
    {
        Tally messages;
        View joined = NO_VIEW;
    };

    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void OnPaused(View first) override;
    void OnOpening(View view) override;

    void Note(View certified);
    /// Enters the next epoch, if the clock is waiting for it and the present one succeeded.
    void GoOnIfSuccessful();
    void AskForEpoch(View first);
    Exchange& ExchangeFor(View first);

    Record m_record;
    /// By the epoch's parity: one who has asked for the next epoch may be needed for this.
    std::array<Exchange, 2> m_exchanges;
    View m_lastQc = NO_VIEW;
    LocalTime m_lastQcAt;
};

} // namespace ns3::fever
