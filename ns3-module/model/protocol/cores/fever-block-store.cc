#include "fever-block-store.h"

#include "fever-block-reply.h"

#include "ns3/fever-invariant.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

/// Enough for a turn that arrives out of order. What is dropped can be fetched.
constexpr std::size_t MAX_BLOCKS_IN_PASSING = 8;

std::pair<View, Hash>
KeyOf(const BlockId& id)
{
    return {id.view, id.hash};
}

/// Null if there is none.
template <typename Blocks>
auto*
FindEntry(Blocks& blocks, View view, const Hash& hash)
{
    const auto found = blocks.find({view, hash});
    return found == blocks.end() ? nullptr : &found->second;
}

} // namespace

BlockStore::BlockStore(Context& context, OnLinked onLinked)
    : m_context(context),
      m_onLinked(std::move(onLinked)),
      m_lastPeer(context.Self()),
      m_requests(context.GetIdentity().parameters.delta)
{
}

void
BlockStore::Add(const BlockPtr& block)
{
    Keep(block, false);
}

void
BlockStore::AddInPassing(NodeId leader, const BlockPtr& block)
{
    std::vector<Key>& keys = m_inPassing[leader];
    keys.push_back(KeyOf(block->Id()));
    if (keys.size() > MAX_BLOCKS_IN_PASSING)
    {
        if (const auto oldest = m_blocks.find(keys.front());
            oldest != m_blocks.end() && oldest->second.inPassing)
        {
            m_blocks.erase(oldest);
        }
        keys.erase(keys.begin());
    }
    Keep(block, true);
}

void
BlockStore::Keep(const BlockPtr& block, bool inPassing)
{
    if (block->view > m_committed.view)
    {
        Entry& entry =
            m_blocks.try_emplace(KeyOf(block->Id()), Entry{block, false, inPassing}).first->second;
        entry.inPassing = entry.inPassing && inPassing;
    }
    if (m_walk && m_walk->wanted.block.hash == block->info.hash)
    {
        Resume();
    }
}

bool
BlockStore::IsAboveCommitted(View view, uint64_t height) const
{
    return view > m_committed.view && height > m_committed.height;
}

BlockPtr
BlockStore::Find(const BlockId& id) const
{
    const Entry* const entry = FindEntry(m_blocks, id.view, id.hash);
    return entry == nullptr ? nullptr : entry->block;
}

void
BlockStore::Link(const Certificate& qc, NodeId source)
{
    if (m_walk)
    {
        // Were this block dropped, the gap to fetch would grow as fast as the chain.
        if (Entry* const entry = FindEntry(m_blocks, qc.statement.view, qc.statement.block.hash))
        {
            entry->inPassing = false;
            entry->awaitsAncestors = true;
        }
        if (!m_next || m_next->block.view < qc.statement.view)
        {
            m_next = {SubjectOf(qc.statement), source};
        }
    }
    else if (LinkAtOnce(qc.statement))
    {
        WalkToNext();
    }
    else
    {
        Continue({{SubjectOf(qc.statement), source}});
    }
}

bool
BlockStore::LinkAtOnce(const Statement& certified)
{
    if (!IsAboveCommitted(certified.view, certified.block.height))
    {
        return true;
    }
    Entry* const entry = FindEntry(m_blocks, certified.view, certified.block.hash);
    if (entry == nullptr || entry->linked)
    {
        return entry != nullptr;
    }
    const Statement& parent = entry->block->justify->statement;
    bool joins = false;
    if (IsAboveCommitted(parent.view, parent.block.height))
    {
        const Entry* const below = FindEntry(m_blocks, parent.view, parent.block.hash);
        joins = below != nullptr && below->linked;
    }
    else
    {
        joins = SameBytes(parent.block.hash, m_committed.hash);
    }
    if (joins)
    {
        MarkLinked(*entry);
    }
    return joins;
}

bool
BlockStore::HasLinkedParent(const Block& block) const
{
    const BlockId parent = block.Parent();
    const Entry* const below = FindEntry(m_blocks, parent.view, parent.hash);
    return below == nullptr ? parent.view <= m_committed.view : below->linked;
}

void
BlockStore::MarkLinked(Entry& entry)
{
    FEVER_COSTLY_INVARIANT(HasLinkedParent(*entry.block));
    entry.linked = true;
    entry.inPassing = false;
    const BlockPtr block = entry.block; // A commit may prune the entry.
    m_linkedHeight = std::max(m_linkedHeight, block->info.height);
    m_onLinked(*block);
}

void
BlockStore::Continue(Walk walk)
{
    BlockId& cursor = walk.wanted.block;
    while (IsAboveCommitted(cursor.view, cursor.height))
    {
        const Entry* const found = FindEntry(m_blocks, cursor.view, cursor.hash);
        if (found == nullptr)
        {
            Ask(std::move(walk));
            return;
        }
        if (found->linked)
        {
            Finish(walk);
            return;
        }
        if (found->abandoned)
        {
            Abandon(std::move(walk));
            return;
        }
        walk.path.push_back(found->block);
        cursor = found->block->Parent();
    }
    if (!SameBytes(cursor.hash, m_committed.hash))
    {
        Abandon(std::move(walk));
        return;
    }
    Finish(walk);
}

void
BlockStore::Abandon(Walk walk)
{
    for (const BlockPtr& block : walk.path)
    {
        if (Entry* const entry = FindEntry(m_blocks, block->view, block->info.hash))
        {
            entry->abandoned = true;
        }
    }
    walk.path.clear();
    Finish(walk);
}

void
BlockStore::Finish(const Walk& walk)
{
    for (auto block = walk.path.rbegin(); block != walk.path.rend(); ++block)
    {
        MarkLinked(m_blocks[KeyOf((*block)->Id())] = {*block});
    }
    WalkToNext();
    if (!m_walk)
    {
        m_requests.ForgetPatience();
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

void
BlockStore::Ask(Walk walk)
{
    Goal& wanted = walk.wanted;
    if (wanted.source == m_context.Self())
    {
        wanted.source = NextPeer(NO_NODE);
    }
    FEVER_INVARIANT(wanted.source != m_context.Self());
    FEVER_INVARIANT(IsAboveCommitted(wanted.block.view, wanted.block.height));
    Message fetch{MessageType::FETCH, wanted.block.view};
    fetch.request = {wanted.block, HeightHeldBelow(wanted.block)};
    m_context.Send(wanted.source, std::move(fetch));
    walk.retryAt = m_requests.OnRequest(m_context.GetEnvironment().Now(),
                                        wanted.source,
                                        wanted.block.hash,
                                        m_retries);
    m_walk = std::move(walk);
}

uint64_t
BlockStore::HeightHeldBelow(const BlockId& missing) const
{
    const uint64_t linked = m_linkedHeight < missing.height ? m_linkedHeight : m_committed.height;
    for (auto below = std::make_reverse_iterator(m_blocks.lower_bound({missing.view, Hash{}}));
         below != m_blocks.rend();
         ++below)
    {
        const Entry& entry = below->second;
        if (entry.awaitsAncestors && entry.block->info.height < missing.height)
        {
            return std::max(linked, entry.block->info.height);
        }
    }
    return linked;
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

void
BlockStore::RetryIfOverdue()
{
    if (!m_walk || m_context.GetEnvironment().Now() < m_walk->retryAt)
    {
        return;
    }
    Walk walk = std::move(*m_walk);
    m_walk.reset();
    // The block may be on a branch that all have pruned, so start again from the newest QC.
    // Whoever sent that is alive but may be Byzantine, so every other try goes round all peers.
    const NodeId unanswering = walk.wanted.source;
    const View begunAt = walk.path.empty() ? walk.wanted.block.view : walk.path.front()->view;
    if (const std::optional<Goal> next = std::exchange(m_next, std::nullopt);
        next && next->block.view > begunAt)
    {
        walk = {*next};
    }
    if (++m_retries % 2 == 0 || walk.wanted.source == unanswering)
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
    KeepFetched(blocks);
    if (!isAwaited && !Find(wanted.block))
    {
        // The reply that is now awaited may be queued behind this one.
        m_walk->retryAt = std::max(m_walk->retryAt, now + m_requests.LearnedPatience());
        return;
    }
    // A peer that has been given more time must use it: one that sends little is not asked again.
    const bool stoppedShort = !IsFullReply(blocks) && !Find(blocks.back()->Parent());
    wanted.source =
        stoppedShort && m_requests.LearnedPatience() > Duration{} ? NextPeer(from) : from;
    Resume();
}

void
BlockStore::KeepFetched(const std::vector<BlockPtr>& blocks)
{
    // The first block was asked for by its hash, and each vouches for the next by its own.
    Hash expected = blocks[0]->info.hash;
    for (const BlockPtr& block : blocks)
    {
        if (block->info.hash != expected || block->view <= m_committed.view)
        {
            break;
        }
        Entry& entry = m_blocks.try_emplace(KeyOf(block->Id()), Entry{block}).first->second;
        entry.inPassing = false;
        entry.awaitsAncestors = true;
        expected = block->Parent().hash;
    }
}

void
BlockStore::Commit(const BlockId& id)
{
    const Entry* const last = FindEntry(m_blocks, id.view, id.hash);
    if (last == nullptr || !last->linked)
    {
        return;
    }
    Path ancestors;
    const Statement* parent = &last->block->justify->statement;
    while (const Entry* const entry = FindEntry(m_blocks, parent->view, parent->block.hash))
    {
        ancestors.push_back(entry->block);
        parent = &entry->block->justify->statement;
    }
    // With more than t faults a branch can be certified that conflicts with what is committed.
    if (!SameBytes(parent->block.hash, m_committed.hash))
    {
        return;
    }
    FEVER_INVARIANT(last->block->info.height == m_committed.height + ancestors.size() + 1);
    Environment& environment = m_context.GetEnvironment();
    const auto commit = [&environment](const BlockPtr& block) {
        environment.Store(block);
        environment.Report(
            Committed{block->Id(), block->info.txEnd - block->txCount, block->txCount});
    };
    std::for_each(ancestors.rbegin(), ancestors.rend(), commit);
    commit(last->block);
    m_committed = id;
    while (!m_blocks.empty() && m_blocks.begin()->first.first <= m_committed.view)
    {
        m_blocks.erase(m_blocks.begin());
    }
}

} // namespace ns3::fever
