#include "fever-hash.h"
#include "fever-signatures.h"

#include <sodium.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/**
 * A share is a tag under its signer's key. A certificate is a tag under the dealer's key, over the
 * statement and the number of signers, which Combine() alone gives out.
 */
class ThresholdScheme : public SignatureScheme
{
  public:
    ThresholdScheme(uint32_t n, uint64_t seed)
        : m_digestKey(KeyFor("threshold digest", seed, 0)),
          m_dealerKey(KeyFor("threshold dealer", seed, 0))
    {
        for (NodeId node = 0; node < n; ++node)
        {
            m_keys.push_back(KeyFor("threshold share", seed, node));
        }
    }

    Signature Sign(NodeId signer, const Statement& statement) const override
    {
        return Padded(signer, ShareTag(signer, statement));
    }

    bool Verify(const Statement& statement, const Signature& signature) const override
    {
        return signature.signer < m_keys.size() &&
               IsPadded(signature, ShareTag(signature.signer, statement));
    }

    bool Verify(const Certificate& certificate, uint32_t m) const override
    {
        return certificate.signatures.size() == 1 && certificate.signatures[0].signer == NO_NODE &&
               IsPadded(certificate.signatures[0], CertificateTag(certificate.statement, m));
    }

  private:
    using Tag = std::array<uint8_t, crypto_shorthash_siphashx24_BYTES>;
    using Key = std::array<uint8_t, crypto_shorthash_siphashx24_KEYBYTES>;

    /// The correct tags for one statement, each computed when it is first needed. A share is
    /// checked twice and a certificate n times, so keeping the tags saves most of the work.
    struct Tags
    {
        std::optional<Statement> statement;
        Tag digest{};
        std::vector<std::optional<Tag>> shares;
        uint32_t m = 0;
        Tag certificate{};
    };

    /// Tags are padded to the size of a BLS12-381 signature, so that byte counts are realistic.
    static constexpr uint8_t WIRE_SIZE = 48;

    std::vector<Signature> Aggregate(const Statement& statement,
                                     std::vector<Signature> signatures) const override
    {
        return {
            Padded(NO_NODE, CertificateTag(statement, static_cast<uint32_t>(signatures.size())))};
    }

    const Tag& ShareTag(NodeId signer, const Statement& statement) const
    {
        Tags& tags = TagsOf(statement);
        return signer < tags.shares.size() && tags.shares[signer] ? *tags.shares[signer]
                                                                  : ComputeShareTag(signer, tags);
    }

    const Tag& ComputeShareTag(NodeId signer, Tags& tags) const
    {
        tags.shares.resize(m_keys.size());
        return tags.shares.at(signer).emplace(
            TagOf(tags.digest.data(), tags.digest.size(), m_keys.at(signer)));
    }

    const Tag& CertificateTag(const Statement& statement, uint32_t m) const
    {
        Tags& tags = TagsOf(statement);
        if (tags.m != m || m == 0)
        {
            Certify(tags, m);
        }
        return tags.certificate;
    }

    void Certify(Tags& tags, uint32_t m) const
    {
        ShortBytes bytes;
        bytes.Append(tags.digest.data(), tags.digest.size());
        PutInteger(bytes, m);
        tags.certificate = TagOf(bytes.Data(), bytes.Size(), m_dealerKey);
        tags.m = m;
    }

    Tags& TagsOf(const Statement& statement) const
    {
        Tags& tags = m_recent[(2 * static_cast<uint64_t>(statement.view) +
                               (statement.BelongsToPacemaker() ? 1 : 0)) %
                              m_recent.size()];
        if (!(tags.statement == statement))
        {
            Begin(tags, statement);
        }
        return tags;
    }

    void Begin(Tags& tags, const Statement& statement) const
    {
        ShortBytes bytes;
        PutStatement(bytes, statement);
        tags.statement = statement;
        tags.digest = TagOf(bytes.Data(), bytes.Size(), m_digestKey);
        tags.shares.clear();
        tags.m = 0;
    }

    static Key KeyFor(std::string_view purpose, uint64_t seed, uint64_t index)
    {
        Key key;
        std::copy_n(DeriveSecret(purpose, seed, index).begin(), key.size(), key.begin());
        return key;
    }

    static Tag TagOf(const uint8_t* bytes, std::size_t size, const Key& key)
    {
        Tag tag;
        crypto_shorthash_siphashx24(tag.data(), bytes, size, key.data());
        return tag;
    }

    static Signature Padded(NodeId signer, const Tag& tag)
    {
        Signature signature{signer, WIRE_SIZE};
        std::copy(tag.begin(), tag.end(), signature.bytes.begin());
        return signature;
    }

    static bool IsPadded(const Signature& signature, const Tag& tag)
    {
        return signature.size == WIRE_SIZE &&
               SameBytes(signature.bytes, Padded(NO_NODE, tag).bytes);
    }

    Key m_digestKey;
    Key m_dealerKey;
    std::vector<Key> m_keys;
    mutable std::array<Tags, 8> m_recent;
};

} // namespace

std::shared_ptr<SignatureScheme>
MakeThresholdScheme(uint32_t n, uint64_t seed)
{
    return std::make_shared<ThresholdScheme>(n, seed);
}

} // namespace ns3::fever
