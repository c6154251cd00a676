#pragma once

#include "ns3/fever-signatures.h"
#include "ns3/fever-tally.h"

namespace ns3::fever
{

/// Collects timeouts, and makes their certificates (TCs). Like a Tally, it holds one a signer.
class TimeoutTally
{
  public:
    /// Answers as Tally::Add().
    uint32_t Add(const Share& timeout);
    /**
     * The TC for the view of `timeout`, which must have exactly `signers`. It is one combined
     * signature or, if they are TIMED_OUT_WITH_QC, a list of their signatures and of their highest
     * QCs' views.
     */
    CertificatePtr Certify(const Keyring& keys, const Statement& timeout, uint32_t signers) const;
    void ForgetBelow(View view);

  private:
    Tally m_signatures;
    std::vector<View> m_qcViews; ///< By signer.
};

} // namespace ns3::fever
