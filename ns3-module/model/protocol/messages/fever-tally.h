#pragma once

#include "fever-certificate.h"

#include <map>

namespace ns3::fever
{

/**
 * Collects signatures by view, keeping only each signer's highest. A Byzantine signer can sign
 * endless future views, and a correct collector may lag by any amount, so no window of views
 * would do; this holds at most n signatures.
 */
class Tally
{
  public:
    /// How many signers are now at `view`; 0 if this one had already signed it, or a later one.
    uint32_t Add(View view, const Signature& signature);

    /// In no particular order, and valid until the tally changes.
    const std::vector<Signature>& Signatures(View view) const;

    /// Drops the signatures for views below `view`. Their signers may then sign any view.
    void ForgetBelow(View view);

  private:
    /// Where a signer's signature is in m_byView. The default is below every view, and means none.
    struct Place
    {
        View view = NO_VIEW - 1;
        std::size_t index = 0;
    };

    /// Whether each signature is where its signer's place says, and no place is without one.
    bool IsConsistent() const;

    std::map<View, std::vector<Signature>> m_byView;
    std::vector<Place> m_places; ///< By signer.
};

} // namespace ns3::fever
