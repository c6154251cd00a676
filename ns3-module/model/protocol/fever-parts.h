#pragma once

#include "fever-replica.h"

namespace ns3::fever
{

/*
 * A correct replica is a pacemaker, which decides when to enter views, and a core, which decides
 * what to commit. They meet only here, so any pair runs unless ObstacleToPair() says why not.
 *
 * Whatever reaches either has been verified: a message's share is the sender's, and every
 * certificate in it has enough signers. Its certificates have been delivered before it.
 */

/// The core's timer: Core::Advance() is called when it expires. All others are the pacemaker's.
constexpr TimerId CORE_TIMER = 7;

/// The part of a correct replica that decides when to enter views.
class Pacemaker
{
  public:
    virtual ~Pacemaker() = default;

    virtual void Start() = 0;
    virtual void OnTimer(TimerId timer) = 0;
    /// One of the pacemaker's own messages.
    virtual void OnMessage(NodeId from, const Message& message) = 0;
    /// A QC that completes its view, from any message, old or new. Never the genesis QC.
    virtual void OnQc(const CertificatePtr& qc) = 0;
    /// One of the pacemaker's own certificates, from any message.
    virtual void OnProof(const CertificatePtr& proof) = 0;
    /// The signers that a certificate of this kind needs, or 0 if the kind is unknown.
    virtual uint32_t SignersNeeded(StatementKind kind) const = 0;

    virtual View CurrentView() const = 0;
    virtual NodeId Leader(View view) const = 0;
    /// Whether it is the time for the leader of `view` to propose and to form QCs.
    virtual bool IsOpen(View view) const = 0;
    /// A certificate that brings others into `view`, for its proposal to carry; or null.
    virtual CertificatePtr ProofOfEntry(View view) const = 0;

    /// False once the replica has given up on its view, and told the next leader its highest QC.
    virtual bool MayVote() const
    {
        return true;
    }

    /// The core commits blocks, the oldest first. `isLast` marks the end of what one QC commits.
    virtual void OnCommitted(const Block& /*block*/, bool /*isLast*/)
    {
    }

    /// What a proposal whose parent is of this view is to carry as Block::failed.
    virtual std::vector<NodeId> FailedLeadersAfter(View /*view*/) const
    {
        return {};
    }

    /// Whether its views follow the time of day. If so, it is told of each step of that.
    virtual bool FollowsTimeOfDay() const
    {
        return false;
    }

    virtual void OnTimeOfDayStep(Duration /*by*/)
    {
    }

    /// What must outlast a restart; null if this pacemaker cannot be restarted. It is written, if
    /// it has changed, before each message is sent.
    virtual std::optional<PacemakerState> Save() const
    {
        return std::nullopt;
    }

    /// Takes the place of Start() after a restart. The core has been restored by now.
    virtual void Resume(const PacemakerState& /*saved*/)
    {
    }

    /**
     * A value lets blackouts be skipped. It promises that a replica which hears nothing enters its
     * next turn each time its clock has counted this period, and sends only one message of a fixed
     * size, to that turn's leader. After a timer that is any number of periods late, the replica
     * must find its view from its clock. A subclass that changes any of this must return null.
     */
    virtual std::optional<Duration> IdlePeriod() const
    {
        return std::nullopt;
    }

    /**
     * A value changes that promise. A replica which hears nothing comes to stay in one view, with
     * one timer, and sends everyone a message of this type and of a fixed size in each period. A
     * late timer sends once, and does not shift the later periods.
     */
    virtual std::optional<MessageType> IdleBroadcast() const
    {
        return std::nullopt;
    }

    /**
     * After GST, all correct replicas are in a correct leader's view within this many Δ of its
     * having a proof of entry or, failing that, of OnQuorumEntered(). The two-chain core waits.
     */
    virtual uint32_t EntrySpreadInDeltas() const
    {
        return 1;
    }
};

/// The part of a correct replica that proposes, votes and commits.
class Core
{
  public:
    virtual ~Core() = default;

    /// One of the core's own messages.
    virtual void OnMessage(NodeId from, const Message& message) = 0;
    /// A QC from any message, old or new. Never the genesis QC.
    virtual void OnQc(NodeId from, const CertificatePtr& qc) = 0;
    /// A quorum has entered `view`, which this replica leads, and each has sent its highest QC.
    virtual void OnQuorumEntered(View view) = 0;
    /// Does whatever has become possible. Called after every input, and at CORE_TIMER.
    virtual void Advance() = 0;

    /// What a replica reports to a new leader.
    virtual const CertificatePtr& HighQc() const = 0;

    /// As Pacemaker::Save().
    virtual std::optional<CoreState> Save() const
    {
        return std::nullopt;
    }

    /// After a restart, before any input. `blocks` are those that the core had the Disk keep.
    virtual void Restore(const CoreState& /*saved*/, const std::vector<BlockPtr>& /*blocks*/)
    {
    }
};

/// The replica, as its parts see it.
class Context
{
  public:
    virtual ~Context() = default;

    virtual const Identity& GetIdentity() const = 0;
    /// For the clock, timers, the disk and reports. Send through the context.
    virtual Environment& GetEnvironment() = 0;
    /// Not to be called from a part's constructor.
    virtual Pacemaker& GetPacemaker() = 0;
    virtual Core& GetCore() = 0;

    /// A message to oneself is delivered as soon as the present input has been handled.
    virtual void Send(NodeId to, Message message) = 0;
    /// To all, including oneself.
    virtual void Broadcast(Message message) = 0;
    /// Hands a QC that this replica has just formed to both parts.
    virtual void Adopt(const CertificatePtr& qc) = 0;

    NodeId Self() const
    {
        return GetIdentity().keys.Owner();
    }
};

using PacemakerFactory = std::function<std::unique_ptr<Pacemaker>(Context&)>;
using CoreFactory = std::function<std::unique_ptr<Core>(Context&)>;

} // namespace ns3::fever
