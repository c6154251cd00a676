#include "fever-block-store.h"

#include "fever-block-reply.h"

#include "ns3/fever-invariant.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{

BlockStore::BlockStore(Context& context, OnLinked onLinked)
    : m_context(context),
      m_tree(std::move(onLinked)),
      m_lastPeer(context.Self()),
      m_requests(context.GetIdentity().parameters.delta)
{
}

// Keeping and committing are the tree's work.

void
BlockStore::Add(const BlockPtr& block)
{
    if (Disk* const disk = m_context.GetEnvironment().GetDisk())
    {
        disk->Keep(block);
    }
    m_tree.Keep(block);
    ResumeIfWanted(*block);
}

void
BlockStore::AddInPassing(NodeId leader, const BlockPtr& block)
{
    m_tree.KeepInPassing(leader, block);
    ResumeIfWanted(*block);
}

BlockPtr
BlockStore::Find(const BlockId& id) const
{
    return m_tree.Find(id);
}

void
BlockStore::Commit(const BlockId& id)
{
    m_tree.Commit(id, m_context.GetEnvironment(), [this](const Block& block, bool isLast) {
        m_context.GetPacemaker().OnCommitted(block, isLast);
    });
}

const BlockId&
BlockStore::LastCommitted() const
{
    return m_tree.LastCommitted();
}

void
BlockStore::Restore(const BlockId& committed, const std::vector<BlockPtr>& blocks)
{
    m_tree.StartFrom(committed);
    for (const BlockPtr& block : blocks)
    {
        m_tree.Keep(block);
    }
}

// The rules of fetching.

void
BlockStore::OnMessage(NodeId from, const Message& message)
{
    if (message.type == MessageType::FETCH && message.request)
    {
        Serve(from, *message.request);
    }
    else if (message.type == MessageType::BLOCKS)
    {
        Receive(from, message.blocks);
    }
}

// Rule 1. A QC whose block cannot be linked at once starts a walk. There is one walk at a time, and
// the highest QC that comes meanwhile is the start of the next.
void
BlockStore::Link(const Certificate& qc, NodeId source)
{
    const BlockId certified = SubjectOf(qc.statement);
    if (m_walk)
    {
        // Were this block dropped, the gap to fetch would grow as fast as the chain.
        m_tree.KeepUntilLinked(certified);
        if (!m_next || m_next->block.view < certified.view)
        {
            m_next = {certified, source};
        }
    }
    else if (m_tree.LinkAtOnce(certified))
    {
        WalkToNext();
    }
    else
    {
        Continue({{certified, source}});
    }
}

// Rule 2. A walk that comes to a linked block links all that it has passed. A walk that misses the
// committed chain is given up.
void
BlockStore::Continue(Walk walk)
{
    switch (m_tree.Descend(walk.wanted.block, walk.path))
    {
    case BlockStoreTree::End::MISSING:
        Ask(std::move(walk));
        return;
    case BlockStoreTree::End::JOINS:
        m_tree.Link(walk.path);
        break;
    case BlockStoreTree::End::CONFLICTS:
        m_tree.Abandon(walk.path);
        break;
    }
    WalkToNext();
    if (!m_walk)
    {
        m_requests.ForgetPatience();
        m_unanswered = 0;
    }
}

void
BlockStore::WalkToNext()
{
    if (m_next)
    {
        const Goal next = *m_next;
        m_next.reset();
        Continue({next});
    }
}

// Rule 3. A walk that comes to a missing block asks one peer for that block and for the gap below
// it. The first peer to be asked is the one that showed the QC.
void
BlockStore::Ask(Walk walk)
{
    Goal& wanted = walk.wanted;
    if (wanted.source == m_context.Self())
    {
        wanted.source = NextPeer(NO_NODE);
    }
    FEVER_INVARIANT(wanted.source != m_context.Self());
    FEVER_INVARIANT(m_tree.IsAboveCommitted(wanted.block));
    Message fetch{MessageType::FETCH, wanted.block.view};
    fetch.request = {wanted.block, m_tree.HeightHeldBelow(wanted.block)};
    m_context.Send(wanted.source, std::move(fetch));
    walk.retryAt = m_requests.OnRequest(m_context.GetEnvironment().Now(),
                                        wanted.source,
                                        wanted.block.hash,
                                        m_retries);
    m_walk = std::move(walk);
}

// Rule 4. A replica answers a request with as many of the blocks as it has, in memory or on disk,
// and as fit in one reply.
void
BlockStore::Serve(NodeId to, const BlockRequest& request)
{
    Message reply{MessageType::BLOCKS, request.block.view};
    reply.blocks = BlocksFor(request, [this](const BlockId& id) {
        const BlockPtr block = Find(id);
        return block ? block : m_context.GetEnvironment().Load(id);
    });
    if (!reply.blocks.empty())
    {
        m_context.Send(to, std::move(reply));
    }
}

// Rule 5. The walk goes on when the wanted block comes, whether in a reply or as a proposal. A
// reply is ignored unless it begins with that block, or answers an earlier request.
void
BlockStore::Receive(NodeId from, const std::vector<BlockPtr>& blocks)
{
    if (blocks.empty())
    {
        return;
    }
    const LocalTime now = m_context.GetEnvironment().Now();
    const bool wasAskedFor = m_requests.OnReply(now, from, blocks[0]->info.hash);
    if (!m_walk)
    {
        m_requests.ForgetPatience();
        return;
    }
    Goal& wanted = m_walk->wanted;
    const bool isAwaited = blocks[0]->info.hash == wanted.block.hash;
    if (!isAwaited && !wasAskedFor)
    {
        return;
    }
    // A reply to an earlier request is kept too: the walk will come to its blocks again.
    m_tree.KeepFetched(blocks);
    if (!isAwaited && !Find(wanted.block))
    {
        // The reply that is now awaited may be queued behind this one.
        m_walk->retryAt = std::max(m_walk->retryAt, now + m_requests.LearnedPatience());
        return;
    }
    // The same peer is asked for the rest. But once requests get extra time, a faulty peer could
    // spend all of it on each short reply, so a peer that sent less than it could is passed over.
    const bool stoppedShort = !IsFullReply(blocks) && !Find(blocks.back()->Parent());
    wanted.source =
        stoppedShort && m_requests.LearnedPatience() > Duration{} ? NextPeer(from) : from;
    Resume();
}

void
BlockStore::ResumeIfWanted(const Block& block)
{
    if (m_walk && m_walk->wanted.block.hash == block.info.hash)
    {
        Resume();
    }
}

void
BlockStore::Resume()
{
    if (std::optional<Walk> walk = std::exchange(m_walk, std::nullopt))
    {
        m_retries = 0;
        Continue(std::move(*walk));
    }
}

// Rule 6. If a request is overdue, another peer is asked.
void
BlockStore::RetryIfOverdue()
{
    if (!m_walk || m_context.GetEnvironment().Now() < m_walk->retryAt)
    {
        return;
    }
    Walk walk = std::move(*m_walk);
    m_walk.reset();
    const NodeId unanswering = walk.wanted.source;
    // The wanted block may be on a branch that all have pruned, so start again from any newer QC.
    const View begunAt = walk.path.empty() ? walk.wanted.block.view : walk.path.front()->view;
    if (const std::optional<Goal> next = std::exchange(m_next, std::nullopt);
        next && next->block.view > begunAt)
    {
        walk = {*next};
    }
    // Whoever sent that QC is alive but may be Byzantine, so every second try goes round all peers.
    // Answers do not restart that count, or a peer could keep all requests by answering some.
    ++m_retries;
    if (++m_unanswered % 2 == 0 || walk.wanted.source == unanswering)
    {
        walk.wanted.source = NextPeer(unanswering);
    }
    Continue(std::move(walk));
}

NodeId
BlockStore::NextPeer(NodeId except)
{
    do
    {
        m_lastPeer = (m_lastPeer + 1) % m_context.GetIdentity().parameters.n;
    } while (m_lastPeer == m_context.Self() || m_lastPeer == except);
    return m_lastPeer;
}

} // namespace ns3::fever
