#include "fever-twins.h"

namespace ns3::fever
{
namespace
{

/// Second twins mark the messages between them by filling in the block request. These two types use
/// that field for real, so they cannot be marked.
bool
CanBeMarked(const Message& message)
{
    return message.type != MessageType::FETCH && message.type != MessageType::BLOCKS;
}

} // namespace

/// The second twin, and its view of the world. It has the odd timers.
class Twins::Second : public Behaviour
{
  public:
    Second(Twins& twins, const ReplicaFactory& makeInside)
        : Behaviour(twins, makeInside),
          m_twins(twins)
    {
    }

  private:
    void SetTimer(TimerId timer, LocalTime deadline) override
    {
        m_twins.Byzantine::SetTimer(2 * timer + 1, deadline);
    }

    void Send(NodeId to, const MessagePtr& message) override
    {
        m_twins.SendAsSecond(to, message);
    }

    void Broadcast(const MessagePtr& message) override
    {
        for (uint32_t step = 1; step < m_twins.m_p.n; ++step)
        {
            Send((m_twins.Self() + step) % m_twins.m_p.n, message);
        }
    }

    /// The clients are on the first twin's side, which is why the twins' blocks differ.
    uint64_t TransactionsArrived() const override
    {
        return m_twins.IsActive() ? 0 : Behaviour::TransactionsArrived();
    }

    void Store(const BlockPtr& block) override
    {
        m_twins.m_secondsHeight = block->info.height;
        m_twins.StoreWhatBothHave();
    }

    /// The node's disk is the first twin's, so the second starts afresh after a restart.
    Disk* GetDisk() override
    {
        return nullptr;
    }

    /// A node has one view and one chain in a trace: the first twin's.
    void Report(const Step& step) override
    {
        if (m_twins.IsActive() &&
            (std::holds_alternative<Proposed>(step) || std::holds_alternative<QcFormed>(step) ||
             std::holds_alternative<VcFormed>(step)))
        {
            Behaviour::Report(step);
        }
    }

    Twins& m_twins;
};

Twins::Twins(Environment& outside,
             const Identity& identity,
             const BehaviourOptions& options,
             const ReplicaFactory& makeInside)
    : Byzantine(outside, identity, options, makeInside),
      m_second(std::make_unique<Second>(*this, makeInside))
{
}

Twins::~Twins() = default;

void
Twins::SetActive(bool active)
{
    m_ended = IsActive() && !active;
    Behaviour::SetActive(active);
    StoreWhatBothHave();
}

void
Twins::Start()
{
    Behaviour::Start();
    m_second->Start();
}

void
Twins::OnMessage(NodeId from, const MessagePtr& message)
{
    const bool toBoth = !IsActive() || (IsAccomplice(from) && !CanBeMarked(*message));
    const bool toSecond =
        IsAccomplice(from) ? message->request.has_value() : IsOnSecondSide(from, message->view);
    if (toBoth || !toSecond)
    {
        Behaviour::OnMessage(from, message);
    }
    if ((toBoth || toSecond) && !m_ended)
    {
        m_second->OnMessage(from, message);
    }
}

void
Twins::OnTimeOfDayStep(Duration by)
{
    Behaviour::OnTimeOfDayStep(by);
    m_second->OnTimeOfDayStep(by);
}

void
Twins::OnInsideTimer(TimerId timer)
{
    if (timer % 2 == 0)
    {
        Byzantine::OnInsideTimer(timer / 2);
    }
    else if (!m_ended)
    {
        m_second->OnTimer(timer / 2);
    }
}

void
Twins::SetTimer(TimerId timer, LocalTime deadline)
{
    Byzantine::SetTimer(2 * timer, deadline);
}

bool
Twins::IsOnSecondSide(NodeId node, View view) const
{
    const uint64_t shift = m_rotates ? Scramble(view / m_p.k, 0) % m_p.n : 0;
    return m_targets[(node + shift) % m_p.n];
}

void
Twins::Filter(NodeId to, const MessagePtr& message)
{
    if (IsAccomplice(to) || !IsOnSecondSide(to, message->view))
    {
        Transmit(to, message);
    }
}

void
Twins::SendAsSecond(NodeId to, const MessagePtr& message)
{
    if (!IsActive())
    {
        return;
    }
    if (IsAccomplice(to) && CanBeMarked(*message))
    {
        Message marked = *message;
        marked.request.emplace();
        Transmit(to, Seal(std::move(marked)));
    }
    else if (IsAccomplice(to) || IsOnSecondSide(to, message->view))
    {
        Transmit(to, message);
    }
}

void
Twins::Store(const BlockPtr& block)
{
    m_unstored[block->info.height] = block;
    StoreWhatBothHave();
}

void
Twins::StoreWhatBothHave()
{
    while (!m_unstored.empty() && (m_ended || m_unstored.begin()->first <= m_secondsHeight))
    {
        Behaviour::Store(m_unstored.extract(m_unstored.begin()).mapped());
    }
}

BlockPtr
Twins::Load(const BlockId& id) const
{
    const auto found = m_unstored.find(id.height);
    return found != m_unstored.end() && found->second->info.hash == id.hash ? found->second
                                                                            : Behaviour::Load(id);
}

} // namespace ns3::fever
