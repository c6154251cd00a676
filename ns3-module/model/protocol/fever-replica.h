#pragma once

#include "fever-disk.h"
#include "fever-leaders.h"
#include "fever-step.h"

#include "ns3/fever-message.h"
#include "ns3/fever-signatures.h"

#include <functional>

namespace ns3::fever
{

/// A small number that a replica chooses for each of its timers.
using TimerId = uint32_t;

/// All that a replica can see or do: its oscillator, its links, its clients and its disk.
class Environment
{
  public:
    virtual ~Environment() = default;

    /// The interval clock, on which timers run. It has none of the jumps that a pacemaker makes.
    virtual LocalTime Now() const = 0;

    /// It runs at the same rate as Now(), but can be stepped by itself.
    virtual LocalTime TimeOfDay() const
    {
        return Now();
    }

    /// Replaces the timer's deadline; LocalTime::Never() cancels it.
    virtual void SetTimer(TimerId timer, LocalTime deadline) = 0;

    /// To another replica.
    virtual void Send(NodeId to, const MessagePtr& message) = 0;
    /// To every other replica.
    virtual void Broadcast(const MessagePtr& message) = 0;

    /// How many transactions clients have submitted so far.
    virtual uint64_t TransactionsArrived() const = 0;

    /// Keeps a committed block.
    virtual void Store(const BlockPtr& block) = 0;
    /// A block that was stored, or null.
    virtual BlockPtr Load(const BlockId& id) const = 0;

    /// Null if the replica will never restart, so that it need write nothing.
    virtual Disk* GetDisk()
    {
        return nullptr;
    }

    virtual void Report(const Step& step) = 0;
};

/// A state machine: messages and timer expiries go in, and calls on its Environment come out.
class Replica
{
  public:
    virtual ~Replica() = default;

    /// Carries on from what is on the disk, if anything is.
    virtual void Start() = 0;
    /// Channels are authenticated: `from` is true, whatever the message says.
    virtual void OnMessage(NodeId from, const MessagePtr& message) = 0;
    virtual void OnTimer(TimerId timer) = 0;

    /// The time of day has jumped by this much, and the interval clock has not.
    virtual void OnTimeOfDayStep(Duration /*by*/)
    {
    }
};

using ReplicaFactory = std::function<std::unique_ptr<Replica>(Environment&)>;

/// What one replica is given at setup.
struct Identity
{
    Parameters parameters;
    Keyring keys;
    std::shared_ptr<const LeaderSchedule> leaders;
};

} // namespace ns3::fever
