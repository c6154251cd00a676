#include "fever-cpu-transport.h"

#include "ns3/fever-timeline.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

/// The certificates in a message, except the genesis QC, which nobody signed.
std::vector<const Certificate*>
SignedCertificatesIn(const Message& message)
{
    std::vector<const Certificate*> found{message.qc.get(), message.proof.get()};
    for (const BlockPtr& block : message.blocks)
    {
        found.push_back(block->justify.get());
    }
    const auto isEmpty = [](const Certificate* one) {
        return one == nullptr || one->signatures.empty();
    };
    found.erase(std::remove_if(found.begin(), found.end(), isEmpty), found.end());
    return found;
}

Envelope
WaitedUntil(Envelope envelope, GlobalTime done)
{
    envelope.parts.processors += DelayParts::Seconds(done - Timeline::Now());
    return envelope;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(CpuTransport);

TypeId
CpuTransport::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::CpuTransport").SetParent<Transport>().SetGroupName("Fever");
    return id;
}

CpuTransport::CpuTransport(Ptr<Transport> network,
                           const CpuCosts& costs,
                           std::map<NodeId, CpuCosts> own)
    : m_network(network),
      m_costs(costs),
      m_ownCosts(std::move(own))
{
    if (costs.cores == 0 || std::any_of(m_ownCosts.begin(), m_ownCosts.end(), [](const auto& one) {
            return one.second.cores == 0;
        }))
    {
        throw std::invalid_argument("a processor needs at least one core");
    }
}

void
CpuTransport::Open(const NodeContainer& nodes, Receiver receiver)
{
    m_receiver = std::move(receiver);
    m_quorum = Parameters(nodes.GetN()).quorum;
    if (!m_ownCosts.empty() && m_ownCosts.rbegin()->first >= nodes.GetN())
    {
        throw std::invalid_argument("costs are set for a replica that does not exist");
    }
    for (NodeId node = 0; node < nodes.GetN(); ++node)
    {
        const auto own = m_ownCosts.find(node);
        const CpuCosts& costs = own == m_ownCosts.end() ? m_costs : own->second;
        m_processors.push_back({&costs, std::vector<GlobalTime>(costs.cores)});
    }
    m_network->Open(nodes, [this](const Envelope& envelope) { Arrive(envelope); });
}

void
CpuTransport::Send(const Envelope& envelope)
{
    Processor& processor = m_processors[envelope.from];
    const Message& message = *envelope.message;
    const CpuCosts& costs = *processor.costs;
    Duration cost = costs.message;
    // Fetched blocks and their certificates come from the disk.
    if (message.type != MessageType::BLOCKS)
    {
        cost = cost + BlocksCost(processor, message);
        if (message.share && processor.Note(Work::SIGNED, message.share->statement) == 0)
        {
            cost = cost + costs.sign;
        }
        // A certificate that the sender never received is its own work, so it pays for combining
        // it.
        for (const Certificate* certificate : SignedCertificatesIn(message))
        {
            const Statement& statement = certificate->statement;
            if (processor.Note(Work::CERTIFIED, statement) == 0)
            {
                const uint32_t held = processor.Note(Work::SHARES, statement) + 1;
                cost = cost + std::min(held, m_quorum) * costs.combine;
            }
        }
    }
    const GlobalTime done = std::max(processor.RunSerial(cost), processor.Durable());
    Timeline::At(done, [this, ready = WaitedUntil(envelope, done)] {
        if (ready.sent >= m_processors[ready.from].upSince)
        {
            m_network->Send(ready);
        }
    });
}

void
CpuTransport::Arrive(const Envelope& envelope)
{
    Processor& processor = m_processors[envelope.to];
    const Message& message = *envelope.message;
    if (envelope.sent < processor.upSince)
    {
        return;
    }
    std::size_t signatures = message.share ? 1 : 0;
    for (const Certificate* certificate : SignedCertificatesIn(message))
    {
        if (processor.Note(Work::CERTIFIED, certificate->statement) == 0)
        {
            signatures += certificate->signatures.size();
        }
    }
    const GlobalTime read =
        processor.RunSerial(processor.costs->message + BlocksCost(processor, message));
    processor.lastDelivery =
        std::max(processor.lastDelivery,
                 processor.RunParallel(read, signatures, processor.costs->verify));
    Timeline::At(processor.lastDelivery,
                 [this, ready = WaitedUntil(envelope, processor.lastDelivery)] {
                     if (const std::optional<Share>& share = ready.message->share)
                     {
                         m_processors[ready.to].Note(Work::SHARES, share->statement);
                     }
                     m_receiver(ready);
                 });
}

Duration
CpuTransport::BlocksCost(Processor& processor, const Message& message)
{
    Duration cost;
    for (const BlockPtr& block : message.blocks)
    {
        // A block of digests has no transactions to handle.
        if (block->batchTxs == 0 && processor.Note(Work::BLOCK, block->Vote()) == 0)
        {
            cost = cost + block->txCount * processor.costs->transaction;
        }
    }
    return cost;
}

bool
CpuTransport::LoseOnWire(const Cut& cut)
{
    return m_network->LoseOnWire(cut);
}

void
CpuTransport::OnCutsChanged()
{
    m_network->OnCutsChanged();
}

// A replica that goes down drops its work, and forgets what it has verified.
void
CpuTransport::SetUp(NodeId node, bool up)
{
    Processor& processor = m_processors[node];
    processor = {processor.costs, std::vector<GlobalTime>(processor.costs->cores)};
    processor.upSince = up ? Timeline::Now() : GlobalTime::Never();
    m_network->SetUp(node, up);
}

bool
CpuTransport::WaitsForWrites(NodeId node) const
{
    return m_processors[node].costs->write > Duration{};
}

// A disk does one write at a time. All changes that come before a write begins go into that write.
void
CpuTransport::OnWrite(NodeId node)
{
    Processor& processor = m_processors[node];
    if (const GlobalTime now = Timeline::Now(); processor.lastWriteBegins < now)
    {
        processor.lastWriteBegins = std::max(now, processor.Durable());
    }
}

GlobalTime
CpuTransport::Processor::Durable() const
{
    return lastWriteBegins ? *lastWriteBegins + costs->write : GlobalTime{};
}

void
CpuTransport::DoDispose()
{
    m_network->Dispose();
    Transport::DoDispose();
}

uint32_t
CpuTransport::Processor::Note(Work work, const Statement& statement)
{
    constexpr std::size_t MOST_MEMOS = 64;
    const auto found = std::find_if(memos.begin(), memos.end(), [&](const Memo& memo) {
        return memo.work == work && memo.statement == statement;
    });
    // The memos that were used last are kept. So the QC that every view message of a long outage
    // carries is verified only once.
    const uint32_t before = found == memos.end() ? 0 : found->times;
    if (found != memos.end())
    {
        memos.erase(found);
    }
    memos.push_front({work, statement, before + 1});
    if (memos.size() > MOST_MEMOS)
    {
        memos.pop_back();
    }
    return before;
}

GlobalTime
CpuTransport::Processor::RunSerial(Duration cost)
{
    free[0] = std::max(free[0], Timeline::Now()) + cost;
    return free[0];
}

GlobalTime
CpuTransport::Processor::RunParallel(GlobalTime ready, std::size_t tasks, Duration each)
{
    GlobalTime done = ready;
    for (std::size_t task = 0; task < tasks; ++task)
    {
        // Search from the last core, so that a tie leaves the first free for serial work.
        GlobalTime& core = *std::min_element(free.rbegin(), free.rend());
        core = std::max(core, ready) + each;
        done = std::max(done, core);
    }
    return done;
}

} // namespace ns3::fever
