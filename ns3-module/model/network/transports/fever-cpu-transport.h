#pragma once

#include "fever-transport.h"

#include <deque>
#include <map>

namespace ns3::fever
{

/// What a replica's work costs, in the time of one core.
struct CpuCosts
{
    uint32_t cores = 1;
    Duration sign;
    Duration verify;      ///< A share, a threshold signature, or each signature of a list.
    Duration combine;     ///< For each share that goes into a certificate.
    Duration message;     ///< To send one, and again to receive it.
    Duration transaction; ///< For each in a block, when a replica first handles it.
    Duration write{};     ///< To make its state durable. Messages wait for that; the cores do not.

    bool IsFree() const
    {
        return sign + verify + combine + message + transaction + write == Duration{};
    }
};

/**
 * Makes messages wait for their sender's processor, and then for their receiver's.
 *
 * The paper's replicas compute in no time, so its Δ must cover processing. As a part of the
 * transport, processing counts in every measured delay, and in the check of that bound.
 */
class CpuTransport : public Transport
{
  public:
    static TypeId GetTypeId();
    /// `own` has the replicas that differ from `costs`. Throws std::invalid_argument if there is no
    /// core.
    CpuTransport(Ptr<Transport> network,
                 const CpuCosts& costs,
                 std::map<NodeId, CpuCosts> own = {});

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    void Send(const Envelope& envelope) override;
    bool LoseOnWire(const Cut& cut) override;
    void OnCutsChanged() override;
    void SetUp(NodeId node, bool up) override;
    bool WaitsForWrites(NodeId node) const override;
    void OnWrite(NodeId node) override;

  private:
    enum class Work
    {
        SIGNED,
        CERTIFIED,
        BLOCK,
        SHARES,
    };

    /// The work lately done on one statement, which a replica does not repeat.
    struct Memo
    {
        Work work;
        Statement statement;
        uint32_t times;
    };

    struct Processor
    {
        const CpuCosts* costs;
        /// When each processor core is next free. Work that cannot be shared out runs on the first.
        std::vector<GlobalTime> free;
        GlobalTime lastDelivery;
        std::deque<Memo> memos;
        GlobalTime upSince;
        std::optional<GlobalTime> lastWriteBegins;

        /// When all that has been written is durable.
        GlobalTime Durable() const;

        /// Records that this work is done on the statement. Returns how often it had been done
        /// before.
        uint32_t Note(Work work, const Statement& statement);
        GlobalTime RunSerial(Duration cost);
        GlobalTime RunParallel(GlobalTime ready, std::size_t tasks, Duration each);
    };

    void DoDispose() override;
    void Arrive(const Envelope& envelope);
    static Duration BlocksCost(Processor& processor, const Message& message);

    Ptr<Transport> m_network;
    CpuCosts m_costs;
    std::map<NodeId, CpuCosts> m_ownCosts;
    uint32_t m_quorum = 0;
    std::vector<Processor> m_processors;
    Receiver m_receiver;
};

} // namespace ns3::fever
