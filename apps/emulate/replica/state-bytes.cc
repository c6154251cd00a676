#include "state-bytes.h"

#include "ns3/fever-bytes.h"
#include "ns3/fever-wire.h"

namespace ns3::fever
{
namespace
{

void
RequireUndamaged(bool undamaged)
{
    if (!undamaged)
    {
        throw std::runtime_error("a replica's database is damaged");
    }
}

/// Its length, and then the message. A null one has no bytes.
void
PutPart(LongBytes& sink, const Message* message)
{
    const std::vector<uint8_t> bytes =
        message != nullptr ? Encode(*message) : std::vector<uint8_t>();
    PutInteger(sink, static_cast<uint32_t>(bytes.size()));
    sink.Append(bytes.data(), bytes.size());
}

void
PutPart(LongBytes& sink, const Statement& statement)
{
    const Message message{.share = Share{statement}};
    PutPart(sink, &message);
}

void
PutPart(LongBytes& sink, const CertificatePtr& certificate)
{
    const Message message{.qc = certificate};
    PutPart(sink, &message);
}

class StateReader
{
  public:
    explicit StateReader(std::span<const uint8_t> bytes)
        : m_left(bytes)
    {
    }

    bool IsAtEnd() const
    {
        return m_left.empty();
    }

    const uint8_t* Take(std::size_t count)
    {
        RequireUndamaged(count <= m_left.size());
        return std::exchange(m_left, m_left.subspan(count)).data();
    }

    template <typename Integer>
    Integer Get()
    {
        return GetInteger<Integer>(Take(sizeof(Integer)));
    }

    MessagePtr GetMessageOrNull()
    {
        const auto size = Get<uint32_t>();
        MessagePtr message = Decode(Take(size), size);
        RequireUndamaged(message || size == 0);
        return message;
    }

    Statement GetStatement()
    {
        const MessagePtr message = GetMessageOrNull();
        RequireUndamaged(message && message->share);
        return message->share->statement;
    }

    CertificatePtr GetCertificate()
    {
        const MessagePtr message = GetMessageOrNull();
        RequireUndamaged(message != nullptr);
        return message->qc;
    }

  private:
    std::span<const uint8_t> m_left;
};

} // namespace

std::vector<uint8_t>
BytesOfState(const DurableState& state)
{
    LongBytes sink;
    const CoreState& core = state.core;
    PutPart(sink, core.lastVote);
    PutPart(sink, core.lastProposal);
    PutInteger(sink, core.lockedView);
    PutPart(sink, core.highQc);
    PutInteger(sink, core.committed.view);
    PutInteger(sink, core.committed.height);
    sink.Append(core.committed.hash.data(), core.committed.hash.size());

    const PacemakerState& pacemaker = state.pacemaker;
    PutInteger(sink, pacemaker.view);
    PutInteger(sink, static_cast<int64_t>(pacemaker.clockLead.ns >> 64));
    PutInteger(sink, static_cast<uint64_t>(pacemaker.clockLead.ns));
    PutInteger(sink, static_cast<uint32_t>(pacemaker.numbers.size()));
    for (const int64_t number : pacemaker.numbers)
    {
        PutInteger(sink, number);
    }
    PutInteger(sink, static_cast<uint32_t>(pacemaker.certificates.size()));
    for (const CertificatePtr& certificate : pacemaker.certificates)
    {
        PutPart(sink, certificate);
    }
    PutPart(sink, pacemaker.message.get());
    return std::move(sink.bytes);
}

DurableState
StateInBytes(const std::vector<uint8_t>& bytes)
{
    StateReader reader(bytes);
    DurableState state;
    CoreState& core = state.core;
    core.lastVote = reader.GetStatement();
    core.lastProposal = reader.GetStatement();
    core.lockedView = reader.Get<View>();
    core.highQc = reader.GetCertificate();
    core.committed.view = reader.Get<View>();
    core.committed.height = reader.Get<uint64_t>();
    Hash& hash = core.committed.hash;
    std::copy_n(reader.Take(hash.size()), hash.size(), hash.begin());

    PacemakerState& pacemaker = state.pacemaker;
    pacemaker.view = reader.Get<View>();
    pacemaker.clockLead.ns = reader.Get<int64_t>() * (Int128{1} << 64);
    pacemaker.clockLead.ns += reader.Get<uint64_t>();
    for (auto count = reader.Get<uint32_t>(); count > 0; --count)
    {
        pacemaker.numbers.push_back(reader.Get<int64_t>());
    }
    for (auto count = reader.Get<uint32_t>(); count > 0; --count)
    {
        pacemaker.certificates.push_back(reader.GetCertificate());
    }
    pacemaker.message = reader.GetMessageOrNull();
    RequireUndamaged(reader.IsAtEnd());
    return state;
}

std::vector<uint8_t>
BytesOfBlock(const BlockPtr& block)
{
    return Encode({.type = MessageType::BLOCKS, .blocks = {block}});
}

BlockPtr
BlockInBytes(const std::vector<uint8_t>& bytes)
{
    const MessagePtr message = Decode(bytes.data(), bytes.size());
    RequireUndamaged(message && message->blocks.size() == 1);
    return message->blocks[0];
}

} // namespace ns3::fever
