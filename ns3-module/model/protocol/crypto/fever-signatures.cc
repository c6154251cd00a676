#include "fever-signatures.h"

#include <algorithm>

namespace ns3::fever
{

CertificatePtr
SignatureScheme::Combine(const Statement& statement,
                         const std::vector<Signature>& signatures,
                         uint32_t m) const
{
    std::vector<Signature> valid;
    valid.reserve(m);
    std::vector<bool> counted;
    for (const Signature& signature : signatures)
    {
        if (valid.size() == m || !Verify(statement, signature))
        {
            continue;
        }
        counted.resize(std::max<std::size_t>(counted.size(), (signature.signer | 0xfff) + 1));
        if (!counted[signature.signer])
        {
            counted[signature.signer] = true;
            valid.push_back(signature);
        }
    }
    if (valid.size() < m)
    {
        return nullptr;
    }
    return std::make_shared<const Certificate>(
        Certificate{statement, Aggregate(statement, std::move(valid))});
}

bool
Keyring::VerifyListed(const Certificate& certificate, uint32_t m) const
{
    const auto& [statement, signatures, views] = certificate;
    if (m == 0 || signatures.size() != m || views.size() != m ||
        *std::max_element(views.begin(), views.end()) != statement.block.parentView)
    {
        return false;
    }
    Statement own = statement;
    for (std::size_t i = 0; i < m; ++i)
    {
        // Signers must be in ascending order, which proves that they are distinct.
        own.block.parentView = views[i];
        if ((i > 0 && signatures[i - 1].signer >= signatures[i].signer) ||
            !m_scheme->Verify(own, signatures[i]))
        {
            return false;
        }
    }
    return true;
}

} // namespace ns3::fever
