#pragma once

#include "ns3/fever-message.h"

namespace ns3::fever
{

/// What a core must remember through a restart. doc/restarts.md says why.
struct CoreState
{
    Statement lastVote;
    Statement lastProposal; ///< The vote that this replica's latest proposal asks for.
    View lockedView = NO_VIEW;
    CertificatePtr highQc = GenesisQc();
    BlockId committed; ///< The last committed block.

    bool operator==(const CoreState& other) const
    {
        return std::tie(lastVote, lastProposal, lockedView, highQc, committed.height) ==
               std::tie(other.lastVote,
                        other.lastProposal,
                        other.lockedView,
                        other.highQc,
                        other.committed.height);
    }
};

/// What a pacemaker must remember through a restart.
struct PacemakerState
{
    View view = NO_VIEW;
    /// The pacemaker's clock less the time of day, which is the only clock that outlasts a restart.
    Duration clockLead;

    // The rest means what the pacemaker says.
    std::vector<int64_t> numbers;
    std::vector<CertificatePtr> certificates;
    MessagePtr message;

    bool operator==(const PacemakerState& other) const
    {
        return std::tie(view, clockLead, numbers, certificates, message) ==
               std::tie(other.view,
                        other.clockLead,
                        other.numbers,
                        other.certificates,
                        other.message);
    }
};

/// All that a replica remembers through a restart, apart from blocks.
struct DurableState
{
    CoreState core;
    PacemakerState pacemaker;
};

/// Where a replica keeps what must outlast a restart. Each write is durable before any message that
/// is sent after it leaves the node.
class Disk
{
  public:
    virtual ~Disk() = default;

    virtual void Write(const DurableState& state) = 0;
    /// What was last written; null on the first start.
    virtual const DurableState* Read() const = 0;

    /// Keeps a block until a state is written that has committed its view or a later one.
    virtual void Keep(const BlockPtr& block) = 0;
    virtual std::vector<BlockPtr> KeptBlocks() const = 0;
};

} // namespace ns3::fever
