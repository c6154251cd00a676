#include "fever-timeout-tally.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{

uint32_t
TimeoutTally::Add(const Share& timeout)
{
    const auto& [statement, signature] = timeout;
    const uint32_t signers = m_signatures.Add(statement.view, signature);
    if (signers > 0 && statement.kind == StatementKind::TIMED_OUT_WITH_QC)
    {
        m_qcViews.resize(std::max<std::size_t>(m_qcViews.size(), signature.signer + 1));
        m_qcViews[signature.signer] = statement.block.parentView;
    }
    return signers;
}

CertificatePtr
TimeoutTally::Certify(const Keyring& keys, const Statement& timeout, uint32_t signers) const
{
    const std::vector<Signature>& signatures = m_signatures.Signatures(timeout.view);
    FEVER_INVARIANT(signatures.size() == signers);
    if (timeout.kind != StatementKind::TIMED_OUT_WITH_QC)
    {
        return keys.Combine(timeout, signatures, signers);
    }
    Certificate tc{timeout, signatures};
    std::sort(tc.signatures.begin(), tc.signatures.end(), [](const auto& a, const auto& b) {
        return a.signer < b.signer;
    });
    for (const Signature& signature : tc.signatures)
    {
        tc.qcViews.push_back(m_qcViews[signature.signer]);
    }
    tc.statement.block.parentView = *std::max_element(tc.qcViews.begin(), tc.qcViews.end());
    return std::make_shared<const Certificate>(std::move(tc));
}

void
TimeoutTally::ForgetBelow(View view)
{
    m_signatures.ForgetBelow(view);
}

} // namespace ns3::fever
