#pragma once

#include "fever-hotstuff.h"

namespace ns3::fever
{

/**
 * Basic HotStuff: prepare, pre-commit and commit within one view. A QC of a later phase stands for
 * the prepare QC that it implies.
 */
class BasicHotStuff : public HotStuff
{
  public:
    explicit BasicHotStuff(Context& context);

    void OnQc(NodeId from, const CertificatePtr& qc) override;

  private:
    void ApplyCommitRule(const Block& certified) override;

    BlockId m_decided; ///< The highest block with a commit QC; it may not be here yet.
};

} // namespace ns3::fever
