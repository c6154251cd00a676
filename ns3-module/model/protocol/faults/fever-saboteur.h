#pragma once

#include "fever-byzantine.h"

#include "ns3/fever-tally.h"

namespace ns3::fever
{

/**
 * Attacks the rescue of `fever-rescue`. The node's own halts and rescue certificates never leave
 * it. In their place it plays the tricks that doc/faults.md describes, on its targets alone.
 */
class Saboteur : public Byzantine
{
  public:
    using Byzantine::Byzantine;

    void OnMessage(NodeId from, const MessagePtr& message) override;

  private:
    void Filter(NodeId to, const MessagePtr& message) override;
    void Report(const Step& step) override;

    void OnHalt(const MessagePtr& halt);
    void OnCertificate(const CertificatePtr& certificate);
    Share SignHalt(View view) const;
    /// To the targets and the accomplices.
    void Show(const MessagePtr& message);

    const std::vector<bool> m_targets = Targets(50);
    const Duration m_delay = m_options.delay.value_or(m_p.k * m_p.gamma);
    View m_signedEarly = NO_VIEW;
    View m_echoed = NO_VIEW;
    View m_certified = NO_VIEW; ///< The view of the highest rescue certificate in hand.
    std::map<View, Tally> m_halts;
};

} // namespace ns3::fever
