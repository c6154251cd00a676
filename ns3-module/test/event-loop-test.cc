#include "support/literals.h"

#include "ns3/default-simulator-impl.h"
#include "ns3/fever-timeline.h"

#include <gtest/gtest.h>

#include <random>

namespace ns3::fever
{
namespace
{

/// Events and tasks that schedule, cancel and remove others at random, and note all that they see.
class Busywork
{
  public:
    static std::vector<int64_t> On(Ptr<SimulatorImpl> simulator, uint64_t seed)
    {
        Simulator::Destroy();
        Simulator::SetImplementation(simulator);
        simulator = nullptr;
        Busywork work(seed);
        for (int i = 0; i < 2000; ++i)
        {
            work.Spawn();
        }
        Simulator::Stop(NanoSeconds(3));
        for (int part = 0; part < 2; ++part)
        {
            Simulator::Run();
            work.Note(-1);
        }
        Simulator::Destroy();
        return work.m_seen;
    }

  private:
    explicit Busywork(uint64_t seed)
        : m_random(seed)
    {
    }

    void Note(int64_t name)
    {
        m_seen.insert(m_seen.end(),
                      {name,
                       Simulator::Now().GetTimeStep(),
                       static_cast<int64_t>(Timeline::Now().ns),
                       Simulator::GetContext(),
                       static_cast<int64_t>(Simulator::GetEventCount()),
                       Simulator::IsFinished() ? 1 : 0});
    }

    void Spawn()
    {
        const auto act = [this, name = ++m_spawned] { Act(name); };
        // Waits of every magnitude, and many ties.
        const uint64_t size = m_random() % 4;
        const Time wait = NanoSeconds(size << m_random() % (m_random() % 2 == 0 ? 3 : 40));
        const GlobalTime time = Timeline::Now() + ToDuration(wait);
        const auto node = static_cast<uint32_t>(m_random() % 5);
        switch (m_random() % 7)
        {
        case 0:
            m_ids.push_back(Simulator::Schedule(wait, act));
            break;
        case 1:
            m_ids.push_back(Simulator::ScheduleNow(act));
            break;
        case 2:
            m_ids.push_back(Timeline::UnlessSkipped(time, act));
            break;
        case 3:
            Simulator::ScheduleWithContext(node, wait, act);
            break;
        case 4:
            Timeline::AtNode(node, time, act);
            break;
        default:
            Timeline::At(time - 1_ns, act); // It may have passed.
        }
        if (m_random() % 100 == 0)
        {
            m_ids.push_back(
                Simulator::ScheduleDestroy([this, name = m_spawned] { m_seen.push_back(name); }));
        }
    }

    void Act(int64_t name)
    {
        Note(name);
        for (uint64_t more = m_spawned < 20'000 ? m_random() % 4 : 0; more > 0; --more)
        {
            Spawn();
        }
        const EventId id = m_ids[m_ids.size() - 1 - m_random() % 20];
        m_seen.push_back(Simulator::IsExpired(id) ? 1 : 0);
        if (id.GetUid() != EventId::UID::DESTROY)
        {
            m_seen.push_back(Simulator::GetDelayLeft(id).GetTimeStep());
        }
        if (const uint64_t fate = m_random() % 10; fate < 2)
        {
            fate == 0 ? Simulator::Cancel(id) : Simulator::Remove(id);
        }
    }

    std::mt19937_64 m_random;
    int64_t m_spawned = 0;
    std::vector<EventId> m_ids;
    std::vector<int64_t> m_seen;
};

TEST(EventLoop, CannotBeToldFromNs3sOwnSimulator)
{
    for (uint64_t seed = 1; seed <= 5; ++seed)
    {
        const std::vector<int64_t> theirs =
            Busywork::On(CreateObject<DefaultSimulatorImpl>(), seed);
        ASSERT_GT(theirs.size(), 100'000U);
        ASSERT_TRUE(Busywork::On(CreateObject<EventLoop>(), seed) == theirs) << "seed " << seed;
    }
}

TEST(EventLoop, LetsGoOfRemovedEventsLongBeforeTheyAreDue)
{
    Simulator::Destroy();
    Simulator::SetImplementation(CreateObject<EventLoop>());
    const auto ran = std::make_shared<int>();
    for (int i = 1; i <= 100'000; ++i)
    {
        const EventId id = Simulator::Schedule(Seconds(i), [ran] { ++*ran; });
        if (i % 1000 != 1)
        {
            Simulator::Remove(id);
        }
    }
    EXPECT_LT(ran.use_count(), 3000);
    Simulator::Run();
    EXPECT_EQ(*ran, 100);
    EXPECT_EQ(Simulator::Now(), Seconds(99'001));
    Simulator::Destroy();
}

TEST(EventLoop, LetsGoOfWhatThrowsAndOfWhatNeverRan)
{
    const auto held = std::make_shared<int>();
    const auto fail = [held] { throw std::runtime_error("no"); };
    Simulator::Destroy();
    Simulator::SetImplementation(CreateObject<EventLoop>());
    Timeline::At(At(1_s), fail);
    Timeline::UnlessSkipped(At(2_s), fail);
    Timeline::At(At(3_s), fail);
    Timeline::UnlessSkipped(At(3_s), fail);
    EXPECT_THROW(Simulator::Run(), std::runtime_error);
    EXPECT_THROW(Simulator::Run(), std::runtime_error);
    EXPECT_EQ(Timeline::Now(), At(2_s));
    EXPECT_EQ(held.use_count(), 2 + 2);
    Simulator::Destroy();
    EXPECT_EQ(held.use_count(), 2);
    EXPECT_EQ(EventLoop::InUse(), nullptr);
}

} // namespace
} // namespace ns3::fever
