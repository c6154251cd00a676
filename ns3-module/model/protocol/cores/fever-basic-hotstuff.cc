#include "fever-basic-hotstuff.h"

namespace ns3::fever
{

BasicHotStuff::BasicHotStuff(Context& context)
    : HotStuff(context, StatementKind::PREPARE)
{
}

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
}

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
