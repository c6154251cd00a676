#include "random-execution.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-correct-replica.h"

#include <algorithm>
#include <numeric>

namespace ns3::fever
{
namespace
{

/// From 0 to `most`, and often at one end: that is where proofs break.
Duration
DrawUpTo(std::mt19937_64& random, Duration most)
{
    switch (random() % 4)
    {
    case 0:
        return {};
    case 1:
        return most;
    default:
        return Duration::Nanos(random() % (most.ns + 1));
    }
}

} // namespace

Adversary
Adversary::Draw(uint64_t seed)
{
    std::mt19937_64 random(seed);
    Adversary adversary{Parameters(static_cast<uint32_t>(4 + random() % 10))};
    Parameters& p = adversary.parameters;
    p.k = static_cast<View>(3 + random() % 3);
    p.gamma = (4 + random() % 2) * p.delta;
    p.finishTurn = random() % 2 == 0;
    adversary.gst = At(DrawUpTo(random, 8 * p.k * p.gamma));
    adversary.smallDelta = random() % 2 == 0 ? p.delta : 100_ms;
    adversary.seed = seed;

    // In a random order: f faulty nodes, one correct on time, t within Γ, and the rest anywhere.
    std::vector<NodeId> order(p.n);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    const auto f = static_cast<uint32_t>(random() % (p.t + 1));
    adversary.faulty.resize(p.n);
    adversary.behind.resize(p.n);
    for (uint32_t i = 0; i < p.n; ++i)
    {
        adversary.faulty[order[i]] = i < f;
        const Duration most = i >= f && i <= f + p.t ? p.gamma : 20 * p.gamma;
        adversary.behind[order[i]] = i == f ? Duration{} : DrawUpTo(random, most);
    }
    return adversary;
}

uint32_t
Adversary::F() const
{
    return static_cast<uint32_t>(std::count(faulty.begin(), faulty.end(), true));
}

class RandomExecution::Node : public Environment
{
  public:
    Node(RandomExecution& execution, const Identity& identity)
        : m_execution(execution),
          m_id(identity.keys.Owner()),
          replica(*this, identity, Pacemakers().Get("fever").make, Cores().Get("chained").make)
    {
    }

    LocalTime Now() const override
    {
        return LocalTime::At(m_execution.m_now.SinceZero() - m_execution.adversary.behind[m_id]);
    }

    void SetTimer(TimerId timer, LocalTime deadline) override
    {
        m_deadline = deadline;
        m_execution.Schedule(m_execution.m_now + (deadline - Now()), [this, timer] {
            if (m_deadline == Now())
            {
                replica.OnTimer(timer);
            }
        });
    }

    void Send(NodeId to, const MessagePtr& message) override
    {
        m_execution.Transmit(m_id, to, message);
    }

    void Broadcast(const MessagePtr& message) override
    {
        for (uint32_t step = 1; step < m_execution.p.n; ++step)
        {
            Send((m_id + step) % m_execution.p.n, message);
        }
    }

    uint64_t TransactionsArrived() const override
    {
        return static_cast<uint64_t>(m_execution.m_now.SinceZero() / 10_ms);
    }

    void Store(const BlockPtr& block) override
    {
        m_disk[block->info.hash] = block;
    }

    BlockPtr Load(const BlockId& id) const override
    {
        return m_disk.contains(id.hash) ? m_disk.at(id.hash) : nullptr;
    }

    void Report(const Step& step) override
    {
        if (const auto* forwarded = std::get_if<Forwarded>(&step))
        {
            jumps = jumps + (forwarded->to - forwarded->from);
        }
        m_execution.Record(m_id, step);
    }

  private:
    RandomExecution& m_execution;
    NodeId m_id;
    LocalTime m_deadline;
    std::map<Hash, BlockPtr> m_disk;

  public:
    CorrectReplica replica;
    Duration jumps;
};

RandomExecution::RandomExecution(Adversary given)
    : adversary(std::move(given)),
      leaders(std::make_shared<LeaderSchedule>(p.n, adversary.leaderSeed)),
      end(adversary.gst + 2 * p.k * (p.t + 3) * p.gamma),
      m_random(adversary.seed)
{
    const auto scheme = MakeThresholdScheme(p.n, adversary.seed);
    for (NodeId id = 0; id < p.n; ++id)
    {
        m_nodes.push_back(std::make_unique<Node>(*this, Identity{p, Keyring(scheme, id), leaders}));
        Schedule({}, [this, id] { m_nodes[id]->replica.Start(); });
    }
    constexpr std::size_t ENOUGH_QCS = 60;
    while (m_queue.begin()->first < end)
    {
        m_now = m_queue.begin()->first;
        m_queue.extract(m_queue.begin()).mapped()();
        if (qcFormed.size() >= ENOUGH_QCS && qcFormed.rbegin()->second > adversary.gst)
        {
            end = m_now;
        }
    }
}

RandomExecution::~RandomExecution() = default;

void
RandomExecution::Schedule(GlobalTime time, std::function<void()> action)
{
    m_queue.emplace(time, std::move(action));
}

void
RandomExecution::Transmit(NodeId from, NodeId to, const MessagePtr& message)
{
    // Before GST most messages are quick all the same, so that QCs form and reach only some.
    const bool quick = m_random() % 4 != 0;
    Duration most = (quick ? m_now : std::max(m_now, adversary.gst)) + adversary.smallDelta - m_now;
    if (adversary.faulty[from])
    {
        if (m_random() % 4 <= adversary.seed % 4)
        {
            return;
        }
        most = quick ? most : 2 * p.k * p.gamma;
    }
    else if (BelongsToPacemaker(message->type))
    {
        pacemakerSends.push_back(m_now);
    }
    Schedule(m_now + std::max(DrawUpTo(m_random, most), 1_ns), [this, from, to, message] {
        const CertificatePtr qc =
            message->type == MessageType::PROPOSAL ? message->blocks[0]->justify : message->qc;
        if (qc && !adversary.faulty[to])
        {
            qcSeen[qc->statement.view].try_emplace(to, m_now);
        }
        m_nodes[to]->replica.OnMessage(from, message);
    });
}

void
RandomExecution::Record(NodeId node, const Step& step)
{
    if (adversary.faulty[node])
    {
        return;
    }
    if (const auto* entered = std::get_if<Entered>(&step))
    {
        Entry entry{m_now, node, entered->view};
        for (NodeId other = 0; other < p.n; ++other)
        {
            if (!adversary.faulty[other])
            {
                entry.clocks.push_back(m_nodes[other]->Now() + m_nodes[other]->jumps);
            }
        }
        std::sort(entry.clocks.rbegin(), entry.clocks.rend());
        entries.push_back(std::move(entry));
    }
    else if (const auto* qc = std::get_if<QcFormed>(&step))
    {
        qcFormed[qc->block.view] = m_now;
        qcSeen[qc->block.view].try_emplace(node, m_now);
    }
    else if (const auto* commit = std::get_if<Committed>(&step))
    {
        chains[node].push_back(*commit);
    }
}

const RandomExecution::Entry*
RandomExecution::FirstEntry(View view) const
{
    const auto found = std::find_if(entries.begin(), entries.end(), [view](const Entry& entry) {
        return entry.view >= view;
    });
    return found == entries.end() ? nullptr : &*found;
}

} // namespace ns3::fever
