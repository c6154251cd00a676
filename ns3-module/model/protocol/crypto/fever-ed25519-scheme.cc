#include "fever-hash.h"
#include "fever-signatures.h"

#include <sodium.h>

#include <algorithm>
#include <unordered_set>

namespace ns3::fever
{
namespace
{

class Ed25519Scheme : public SignatureScheme
{
  public:
    Ed25519Scheme(uint32_t n, uint64_t seed)
        : m_keys(n)
    {
        for (NodeId node = 0; node < n; ++node)
        {
            crypto_sign_seed_keypair(m_keys[node].open.data(),
                                     m_keys[node].secret.data(),
                                     DeriveSecret("ed25519", seed, node).data());
        }
    }

    Signature Sign(NodeId signer, const Statement& statement) const override
    {
        ShortBytes bytes;
        PutStatement(bytes, statement);
        Signature signature{signer, crypto_sign_BYTES};
        crypto_sign_detached(signature.bytes.data(),
                             nullptr,
                             bytes.Data(),
                             bytes.Size(),
                             m_keys.at(signer).secret.data());
        return signature;
    }

    bool Verify(const Statement& statement, const Signature& signature) const override
    {
        if (signature.signer >= m_keys.size() || signature.size != crypto_sign_BYTES)
        {
            return false;
        }
        ShortBytes bytes;
        PutStatement(bytes, statement);
        const std::size_t signedSize = bytes.Size();
        PutInteger(bytes, signature.signer);
        bytes.Append(signature.bytes.data(), signature.size);

        std::string whole(reinterpret_cast<const char*>(bytes.Data()), bytes.Size());
        if (m_recent.count(whole) != 0 || m_older.count(whole) != 0)
        {
            return true;
        }
        if (crypto_sign_verify_detached(signature.bytes.data(),
                                        bytes.Data(),
                                        signedSize,
                                        m_keys[signature.signer].open.data()) != 0)
        {
            return false;
        }
        Remember(std::move(whole));
        return true;
    }

    bool Verify(const Certificate& certificate, uint32_t m) const override
    {
        const std::vector<Signature>& list = certificate.signatures;
        if (list.size() < m)
        {
            return false;
        }
        for (std::size_t i = 0; i < list.size(); ++i)
        {
            // Signers must be in ascending order, which proves that they are distinct.
            if ((i > 0 && list[i - 1].signer >= list[i].signer) ||
                !Verify(certificate.statement, list[i]))
            {
                return false;
            }
        }
        return true;
    }

  private:
    struct KeyPair
    {
        std::array<uint8_t, crypto_sign_PUBLICKEYBYTES> open;
        std::array<uint8_t, crypto_sign_SECRETKEYBYTES> secret;
    };

    std::vector<Signature> Aggregate(const Statement& /*statement*/,
                                     std::vector<Signature> signatures) const override
    {
        std::sort(signatures.begin(), signatures.end(), [](const Signature& a, const Signature& b) {
            return a.signer < b.signer;
        });
        return signatures;
    }

    /// Every replica would get the same answer, so valid signatures of recent views are kept.
    void Remember(std::string whole) const
    {
        constexpr std::size_t VIEWS_KEPT = 64;
        if (m_recent.size() >= VIEWS_KEPT * m_keys.size())
        {
            m_older = std::move(m_recent);
            m_recent.clear();
        }
        m_recent.insert(std::move(whole));
    }

    std::vector<KeyPair> m_keys;
    mutable std::unordered_set<std::string> m_recent;
    mutable std::unordered_set<std::string> m_older;
};

} // namespace

std::shared_ptr<SignatureScheme>
MakeEd25519Scheme(uint32_t n, uint64_t seed)
{
    return std::make_shared<Ed25519Scheme>(n, seed);
}

} // namespace ns3::fever
