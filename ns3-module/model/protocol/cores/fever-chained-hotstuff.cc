#include "fever-chained-hotstuff.h"

namespace ns3::fever
{

ChainedHotStuff::ChainedHotStuff(Context& context)
    : HotStuff(context, StatementKind::VOTE)
{
}

void
ChainedHotStuff::OnQc(NodeId from, const CertificatePtr& qc)
{
    Lock(qc->statement.block.parentView);
    HotStuff::OnQc(from, qc);
}

void
ChainedHotStuff::ApplyCommitRule(const Block& certified)
{
    // Three certified blocks in consecutive views commit the first. A bare QC suffices: at k = 3,
    // waiting for a fourth proposal would make every commit depend on the next leader.
    const BlockPtr parent = m_store.Find(certified.Parent());
    if (parent && certified.view == parent->view + 1 && parent->view == parent->info.parentView + 1)
    {
        m_store.Commit(parent->Parent());
    }
}

} // namespace ns3::fever
