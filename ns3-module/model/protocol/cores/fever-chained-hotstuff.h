#pragma once

#include "fever-hotstuff.h"

namespace ns3::fever
{

/// Chained three-chain HotStuff: one phase a view, whose QC is also a later phase of its ancestors.
class ChainedHotStuff : public HotStuff
{
  public:
    explicit ChainedHotStuff(Context& context);

    void OnQc(NodeId from, const CertificatePtr& qc) override;

  private:
    void ApplyCommitRule(const Block& certified) override;
};

} // namespace ns3::fever
