#include "fever-chained-hotstuff.h"

namespace ns3::fever
{

ChainedHotStuff::ChainedHotStuff(Context& context)
    : HotStuff(context, StatementKind::VOTE)
{
}

// HotStuff has the rules for proposing and voting.

// Locking. Any QC locks the parent of the block that it certifies.
void
ChainedHotStuff::OnQc(NodeId from, const CertificatePtr& qc)
{
    Lock(qc->statement.block.parentView);
    HotStuff::OnQc(from, qc);
}

// Committing. Three certified blocks in consecutive views commit the first. The third block's QC
// need not be in a proposal: at k = 3, that would make every commit depend on the next leader.
void
ChainedHotStuff::ApplyCommitRule(const Block& certified)
{
    const BlockPtr parent = m_store.Find(certified.Parent());
    if (parent && certified.view == parent->view + 1 && parent->view == parent->info.parentView + 1)
    {
        m_store.Commit(parent->Parent());
    }
}

} // namespace ns3::fever
