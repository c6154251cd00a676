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

} // namespace ns3::fever
