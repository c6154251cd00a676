// Replicas are built, run and judged here with none of ns-3, as a real process would do it.

#include "support/literals.h"

#include "ns3/fever-monitor.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

/// A committee with perfect clocks, on a network where every message takes 50 ms.
class PlainCommittee
{
  public:
    explicit PlainCommittee(const CommitteeSettings& settings, const std::vector<Fault>& faults)
        : m_builder(settings, 1, [] { return uint64_t{2}; }),
          m_monitor(PremisesOf(m_builder, std::nullopt, {}, faults))
    {
        for (NodeId id = 0; id < settings.n; ++id)
        {
            std::vector<Fault> own;
            std::ranges::copy_if(faults, std::back_inserter(own), [id](const Fault& fault) {
                return fault.node == id;
            });
            Host& host = *m_hosts.emplace_back(std::make_unique<Host>(*this, id));
            host.replica = m_builder.Build(host, id, own, host.switches);
            m_monitor.OnEvent({m_now, id, Started{{}, Drift(0), !own.empty()}});
            m_queue.emplace(m_now, [&host] { host.Awake().Start(); });
        }
    }

    Summary RunUntil(GlobalTime end)
    {
        while (m_queue.begin()->first < end)
        {
            auto next = m_queue.extract(m_queue.begin());
            m_now = next.key();
            next.mapped()();
        }
        return m_monitor.Finish(end);
    }

    std::vector<GlobalTime> qcs;

  private:
    struct Host : Environment
    {
        Host(PlainCommittee& committee, NodeId self)
            : all(committee),
              id(self)
        {
        }

        Replica& Awake()
        {
            while (switches.IsDue(all.m_now))
            {
                switches.ApplyNext();
            }
            return *replica;
        }

        LocalTime Now() const override
        {
            return LocalTime::At(all.m_now.SinceZero());
        }

        void SetTimer(TimerId timer, LocalTime deadline) override
        {
            deadlines[timer] = deadline;
            all.m_queue.emplace(GlobalTime::At(deadline.SinceZero()), [this, timer] {
                if (deadlines[timer] == Now())
                {
                    Awake().OnTimer(timer);
                }
            });
        }

        void Send(NodeId to, const MessagePtr& message) override
        {
            all.Carry(id, to, sent++, message);
        }

        void Broadcast(const MessagePtr& message) override
        {
            for (NodeId step = 1; step < all.m_hosts.size(); ++step)
            {
                Send(static_cast<NodeId>((id + step) % all.m_hosts.size()), message);
            }
        }

        uint64_t TransactionsArrived() const override
        {
            return TransactionsBy(std::nullopt, all.m_now);
        }

        void Store(const BlockPtr& block) override
        {
            chain[block->info.height] = block;
        }

        BlockPtr Load(const BlockId& block) const override
        {
            return chain.contains(block.height) ? chain.at(block.height) : nullptr;
        }

        void Report(const Step& step) override
        {
            std::visit(
                [this](const auto& what) {
                    all.m_monitor.OnEvent({all.m_now, id, what});
                },
                step);
            if (std::holds_alternative<QcFormed>(step))
            {
                all.qcs.push_back(all.m_now);
            }
        }

        PlainCommittee& all;
        NodeId id;
        uint64_t sent = 0;
        std::map<TimerId, LocalTime> deadlines;
        std::map<uint64_t, BlockPtr> chain;
        FaultSwitches switches;
        std::unique_ptr<Replica> replica;
    };

    void Carry(NodeId from, NodeId to, uint64_t serial, const MessagePtr& message)
    {
        const PacemakerEntry& pacemaker = m_builder.GetPacemaker();
        m_monitor.OnEvent({m_now, from, Sent{TransferOf(*message, to, serial, pacemaker), false}});
        const Received received{TransferOf(*message, from, serial, pacemaker), m_now};
        m_queue.emplace(m_now + 50_ms, [this, from, to, received, message] {
            m_monitor.OnEvent({m_now, to, received});
            m_hosts[to]->Awake().OnMessage(from, message);
        });
    }

    ReplicaBuilder m_builder;
    Monitor m_monitor;
    GlobalTime m_now;
    std::vector<std::unique_ptr<Host>> m_hosts;
    std::multimap<GlobalTime, std::function<void()>> m_queue;
};

TEST(WithoutNs3, ACommitteeWithACrashIsBuiltRunAndJudged)
{
    CommitteeSettings settings;
    settings.keys["k"] = 4;
    PlainCommittee committee(settings, {{1, "silent"}});
    const Summary summary = committee.RunUntil(At(21_s));

    // Node 0 leads four views. Node 1's silent turn then puts kΓ + 4δ between two QCs.
    ASSERT_GT(committee.qcs.size(), 4);
    EXPECT_EQ(committee.qcs[4] - committee.qcs[3], 4 * 5_s + 4 * 50_ms);
    EXPECT_THAT(summary.VerdictOf("faults").detail, testing::HasSubstr("f = 1"));
    EXPECT_EQ(summary.VerdictOf("agreement").status, Status::HELD);
    EXPECT_GT(summary.commits, 0);
}

TEST(WithoutNs3, TheChecksSeeABrokenAssumption)
{
    CommitteeSettings settings;
    settings.delta = 49_ms;
    PlainCommittee committee(settings, {});
    EXPECT_EQ(committee.RunUntil(At(1_s)).VerdictOf("delay_bound").status, Status::VIOLATED);
}

} // namespace
} // namespace ns3::fever
