#pragma once

#include "ns3/fever-certificate.h"

namespace ns3::fever
{

/// A signature scheme with the keys of all n replicas. Replicas reach it through a Keyring.
class SignatureScheme
{
  public:
    virtual ~SignatureScheme() = default;

    virtual Signature Sign(NodeId signer, const Statement& statement) const = 0;
    virtual bool Verify(const Statement& statement, const Signature& signature) const = 0;
    /// Whether the certificate proves that `m` distinct replicas signed its statement.
    virtual bool Verify(const Certificate& certificate, uint32_t m) const = 0;

    /// Null unless `signatures` has valid ones of `m` distinct signers.
    CertificatePtr Combine(const Statement& statement,
                           const std::vector<Signature>& signatures,
                           uint32_t m) const;

  private:
    /// What a certificate carries in place of these valid signatures of distinct signers.
    virtual std::vector<Signature> Aggregate(const Statement& statement,
                                             std::vector<Signature> signatures) const = 0;
};

/// The paper's ideal constant-size scheme, modelled with keyed tags from a trusted dealer.
std::shared_ptr<SignatureScheme> MakeThresholdScheme(uint32_t n, uint64_t seed);

/// Real signatures; a certificate is a list of them.
std::shared_ptr<SignatureScheme> MakeEd25519Scheme(uint32_t n, uint64_t seed);

/// What one replica can do with the scheme: sign as itself, and as nobody else.
class Keyring
{
  public:
    Keyring(std::shared_ptr<const SignatureScheme> scheme, NodeId owner)
        : m_scheme(std::move(scheme)),
          m_owner(owner)
    {
    }

    NodeId Owner() const
    {
        return m_owner;
    }

    Share Sign(const Statement& statement) const
    {
        return {statement, m_scheme->Sign(m_owner, statement)};
    }

    bool Verify(const Share& share) const
    {
        return m_scheme->Verify(share.statement, share.signature);
    }

    bool Verify(const Certificate& certificate, uint32_t m) const
    {
        return certificate.statement.kind == StatementKind::TIMED_OUT_WITH_QC
                   ? VerifyListed(certificate, m)
                   : m_scheme->Verify(certificate, m);
    }

    CertificatePtr Combine(const Statement& statement,
                           const std::vector<Signature>& signatures,
                           uint32_t m) const
    {
        return m_scheme->Combine(statement, signatures, m);
    }

  private:
    /// Whether `m` distinct replicas each signed their own view, and the statement has the highest.
    bool VerifyListed(const Certificate& certificate, uint32_t m) const;

    std::shared_ptr<const SignatureScheme> m_scheme;
    NodeId m_owner;
};

} // namespace ns3::fever
