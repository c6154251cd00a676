#include "fever-basic-hotstuff.h"

#include "ns3/fever-invariant.h"

namespace ns3::fever
{

BasicHotStuff::BasicHotStuff(Context& context)
    : HotStuff(context, StatementKind::PREPARE)
{
}

// HotStuff has the rules for proposing and voting. The commit phase's votes are of the kind VOTE.

// Locking. A pre-commit QC locks its block, and so does the commit QC that implies one.
// Committing. A commit QC commits its block, with the block's ancestors.
void
BasicHotStuff::OnQc(NodeId from, const CertificatePtr& qc)
{
    const Statement& statement = qc->statement;
    if (statement.kind != StatementKind::PREPARE)
    {
        Lock(statement.view);
    }
    if (statement.kind == StatementKind::VOTE && statement.view > m_decided.view)
    {
        m_decided = SubjectOf(statement);
        m_store.Commit(m_decided);
    }
    HotStuff::OnQc(from, qc);
    FEVER_INVARIANT(m_decided.view <= HighQc()->statement.view);
}

// A commit QC may come before its block, or only inside the block's child. The commit then happens
// here, when the blocks have arrived.
void
BasicHotStuff::ApplyCommitRule(const Block& certified)
{
    if (certified.info.hash == m_decided.hash)
    {
        m_store.Commit(m_decided);
    }
    else if (certified.justify->statement.kind == StatementKind::VOTE)
    {
        m_store.Commit(certified.Parent());
    }
}

} // namespace ns3::fever
