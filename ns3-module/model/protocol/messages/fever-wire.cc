#include "fever-wire.h"

#include "fever-bytes.h"

namespace ns3::fever
{
namespace
{

/// Which parts follow the header, in this order.
enum Part : uint8_t
{
    HAS_SHARE = 1,
    HAS_QC = 2,
    HAS_PROOF = 4,
    HAS_BLOCKS = 8,
    HAS_REQUEST = 16,
    BLOCKS_HAVE_EXTRAS = 32,
    ALL_PARTS = 63,
};

struct ByteCounter
{
    void Append(const uint8_t* /*bytes*/, std::size_t count)
    {
        total += count;
    }

    uint64_t total = 0;
};

template <typename Sink, typename Integer>
void
PutList(Sink& sink, const std::vector<Integer>& list)
{
    PutInteger(sink, static_cast<uint32_t>(list.size()));
    for (const Integer item : list)
    {
        PutInteger(sink, item);
    }
}

template <typename Sink>
void
PutSignature(Sink& sink, const Signature& signature)
{
    PutInteger(sink, signature.signer);
    PutInteger(sink, signature.size);
    sink.Append(signature.bytes.data(), signature.size);
}

template <typename Sink>
void
PutCertificate(Sink& sink, const Certificate& certificate)
{
    PutStatement(sink, certificate.statement);
    PutInteger(sink, static_cast<uint32_t>(certificate.signatures.size()));
    for (const Signature& signature : certificate.signatures)
    {
        PutSignature(sink, signature);
    }
    if (certificate.statement.kind == StatementKind::TIMED_OUT_WITH_QC)
    {
        PutList(sink, certificate.qcViews);
    }
}

bool
AnyHasExtras(const std::vector<BlockPtr>& blocks)
{
    return std::any_of(blocks.begin(), blocks.end(), [](const BlockPtr& block) {
        return block->HasExtras();
    });
}

template <typename Sink>
void
PutMessage(Sink& sink, const Message& message)
{
    if (!message.garbage.empty())
    {
        sink.Append(message.garbage.data(), message.garbage.size());
        return;
    }
    const bool hasExtras = AnyHasExtras(message.blocks);
    PutInteger(sink, static_cast<uint8_t>(message.type));
    PutInteger(sink, message.view);
    PutInteger(sink,
               static_cast<uint8_t>(
                   (message.share ? HAS_SHARE : 0) | (message.qc ? HAS_QC : 0) |
                   (message.proof ? HAS_PROOF : 0) | (message.blocks.empty() ? 0 : HAS_BLOCKS) |
                   (message.request ? HAS_REQUEST : 0) | (hasExtras ? BLOCKS_HAVE_EXTRAS : 0)));
    if (message.share)
    {
        PutStatement(sink, message.share->statement);
        PutSignature(sink, message.share->signature);
    }
    for (const Certificate* certificate : {message.qc.get(), message.proof.get()})
    {
        if (certificate != nullptr)
        {
            PutCertificate(sink, *certificate);
        }
    }
    if (!message.blocks.empty())
    {
        PutInteger(sink, static_cast<uint32_t>(message.blocks.size()));
    }
    for (const BlockPtr& block : message.blocks)
    {
        PutInteger(sink, block->view);
        PutCertificate(sink, *block->justify);
        PutInteger(sink, block->txCount);
        PutInteger(sink, block->txSize);
        PutInteger(sink, block->content);
        if (hasExtras)
        {
            PutInteger(sink, block->batchTxs);
            PutList(sink, block->failed);
        }
    }
    if (message.request)
    {
        const BlockId& id = message.request->block;
        PutInteger(sink, id.view);
        PutInteger(sink, id.height);
        sink.Append(id.hash.data(), id.hash.size());
        PutInteger(sink, message.request->aboveHeight);
    }
}

/// Reads untrusted bytes. After the first flaw it yields zeros, and Finished() stays false.
class Decoder
{
  public:
    Decoder(const uint8_t* bytes, std::size_t size)
        : m_next(bytes),
          m_left(size)
    {
    }

    bool Finished() const
    {
        return m_sound && m_left == 0;
    }

    Message GetMessage()
    {
        Message message;
        message.type = static_cast<MessageType>(Get<uint8_t>());
        message.view = GetView();
        const auto parts = Get<uint8_t>();
        Require(parts <= ALL_PARTS);
        const bool hasExtras = (parts & BLOCKS_HAVE_EXTRAS) != 0;
        if ((parts & HAS_SHARE) != 0)
        {
            message.share = Share{GetStatement(), GetSignature()};
        }
        message.qc = (parts & HAS_QC) != 0 ? GetCertificate() : nullptr;
        message.proof = (parts & HAS_PROOF) != 0 ? GetCertificate() : nullptr;
        if ((parts & HAS_BLOCKS) != 0)
        {
            auto count = Get<uint32_t>();
            Require(count > 0);
            for (; count > 0 && m_sound; --count)
            {
                message.blocks.push_back(GetBlock(hasExtras));
            }
        }
        Require(hasExtras == AnyHasExtras(message.blocks)); // So each message has one encoding.
        if ((parts & HAS_REQUEST) != 0)
        {
            message.request =
                BlockRequest{{GetView(), Get<uint64_t>(), GetHash()}, Get<uint64_t>()};
        }
        return message;
    }

  private:
    bool Require(bool condition)
    {
        m_sound = m_sound && condition;
        return m_sound;
    }

    void Take(uint8_t* into, std::size_t count)
    {
        if (Require(count <= m_left) && count > 0)
        {
            std::memcpy(into, m_next, count);
            m_next += count;
            m_left -= count;
        }
    }

    template <typename Integer>
    Integer Get()
    {
        std::array<uint8_t, sizeof(Integer)> bytes{};
        Take(bytes.data(), bytes.size());
        return GetInteger<Integer>(bytes.data());
    }

    template <typename Integer>
    std::vector<Integer> GetList()
    {
        std::vector<Integer> list;
        for (auto count = Get<uint32_t>(); count > 0 && m_sound; --count)
        {
            list.push_back(Get<Integer>());
        }
        return list;
    }

    View GetView()
    {
        const auto view = Get<View>();
        return Require(view >= NO_VIEW && view <= MAX_VIEW) ? view : 0;
    }

    Hash GetHash()
    {
        Hash hash{};
        Take(hash.data(), hash.size());
        return hash;
    }

    Statement GetStatement()
    {
        Statement statement{static_cast<StatementKind>(Get<uint8_t>()), GetView()};
        if (!statement.BelongsToPacemaker())
        {
            statement.block = {GetHash(), GetView(), Get<uint64_t>(), Get<uint64_t>()};
        }
        else if (statement.kind == StatementKind::TIMED_OUT_WITH_QC)
        {
            statement.block.parentView = GetView();
        }
        return statement;
    }

    Signature GetSignature()
    {
        Signature signature{Get<NodeId>(), Get<uint8_t>()};
        if (!Require(signature.size <= signature.bytes.size()))
        {
            return {};
        }
        Take(signature.bytes.data(), signature.size);
        return signature;
    }

    CertificatePtr GetCertificate()
    {
        Certificate certificate{GetStatement()};
        // The count may be false, so reserve nothing: memory grows only with the bytes that are
        // really there.
        for (auto count = Get<uint32_t>(); count > 0 && m_sound; --count)
        {
            certificate.signatures.push_back(GetSignature());
        }
        if (certificate.statement.kind == StatementKind::TIMED_OUT_WITH_QC)
        {
            certificate.qcViews = GetList<View>();
        }
        return std::make_shared<const Certificate>(std::move(certificate));
    }

    BlockPtr GetBlock(bool hasExtras)
    {
        Block block{GetView(), GetCertificate(), Get<uint32_t>(), Get<uint32_t>(), Get<uint64_t>()};
        if (hasExtras)
        {
            block.batchTxs = Get<uint32_t>();
            block.failed = GetList<NodeId>();
        }
        return MakeBlock(std::move(block));
    }

    const uint8_t* m_next;
    std::size_t m_left;
    bool m_sound = true;
};

} // namespace

std::vector<uint8_t>
Encode(const Message& message)
{
    LongBytes sink;
    sink.bytes.reserve(EncodedSize(message));
    PutMessage(sink, message);
    return std::move(sink.bytes);
}

uint64_t
EncodedSize(const Message& message)
{
    ByteCounter counter;
    PutMessage(counter, message);
    return counter.total;
}

MessagePtr
Decode(const uint8_t* bytes, std::size_t size)
{
    Decoder decoder(bytes, size);
    Message message = decoder.GetMessage();
    return decoder.Finished() ? Seal(std::move(message)) : nullptr;
}

} // namespace ns3::fever
