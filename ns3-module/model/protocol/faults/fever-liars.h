#pragma once

#include "fever-byzantine.h"

namespace ns3::fever
{

/**
 * Follows the protocol, and at intervals also sends what no correct replica would. It knows no
 * pacemaker: it copies the form of the messages that it has seen.
 */
class Liar : public Byzantine
{
  public:
    using Byzantine::Byzantine;

    void SetActive(bool active) override;
    void Start() override;
    void OnMessage(NodeId from, const MessagePtr& message) override;

  protected:
    /// Sends one round of lies. Rounds count from 0.
    virtual void Lie(uint64_t round) = 0;

    void Notice(const MessagePtr& message) override;
    void Report(const Step& step) override;

    /// `view` moved on by whole turns, to the turn that many after the replica's own.
    View TurnsAhead(View view, int64_t turns) const;

    View m_view = 0;
    View m_lastLed = NO_VIEW;
    CertificatePtr m_qc = GenesisQc(); ///< The highest genuine one.
    // The latest of each of the pacemaker's types.
    std::map<MessageType, MessagePtr> m_signed;
    std::map<MessageType, MessagePtr> m_certified;

  private:
    void Study(const MessagePtr& message);
    void Tick();

    bool m_started = false;
    bool m_ticking = false;
    uint64_t m_round = 0;
};

/// Sends validly signed messages for views that are far ahead, long past, or not its own to lead.
class Flooder : public Liar
{
  public:
    using Liar::Liar;

  private:
    void Lie(uint64_t round) override;
    void SignFor(View view, const Message& model);
};

/// Sends certificates that prove nothing, and bytes that are no message.
class Forger : public Liar
{
  public:
    using Liar::Liar;

  private:
    void Lie(uint64_t round) override;
    /// Sends `model` with the certificate in `slot` replaced by false ones for `view`.
    void Forge(const Message& model, CertificatePtr Message::*slot, View view);
    void SendGarbage(uint64_t round);
};

} // namespace ns3::fever
