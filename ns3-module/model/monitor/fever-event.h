#pragma once

#include "ns3/fever-delay-parts.h"
#include "ns3/fever-message.h"
#include "ns3/fever-oscillator.h"
#include "ns3/fever-step.h"
#include "ns3/fever-window.h"

namespace ns3::fever
{

/// One for each replica, at time 0, before any other event.
struct Started
{
    LocalTime clock;
    Drift drift;
    bool faulty;
    /// The bytes a second with which any peer can surely reach it; 0 if that is not known.
    double assuredRate = 0;
};

/// A clock was stepped, paused or resumed, or changed its rate.
struct ClockChanged
{
    LocalTime clock; ///< The protocol's, afterwards.
    Drift drift;
    Duration step;
    bool timeOfDayAlone = false; ///< Whether interval timers are spared the step.
};

/// The run skips to a later moment of a blackout, in which nodes only time out and send in vain.
struct Skipped
{
    GlobalTime to;
};

/// What one node sent in the stretch that has just been skipped.
struct SentInSkip
{
    uint64_t messages;
    uint64_t words;
    uint64_t bytes;
};

/// A window opens or closes. With the kind RESTART, the event's node goes down or comes back.
struct WindowChanged
{
    WindowKind kind;
    bool open;
    bool mild = false; ///< See Window::IsMild().
};

/// A message between two different replicas.
struct Transfer
{
    NodeId peer;
    uint64_t serial; ///< Counts the sender's messages, from 0.
    const char* type;
    bool pacemakers; ///< Whether the type is the pacemaker's own.
    View view;
    uint64_t words;
    uint64_t bytes;
    MessageType code = MessageType::GARBAGE; ///< What `type` names.
};

/// A replica sends a message to `peer`.
struct Sent : Transfer
{
    bool dropped; ///< Whether a window that drops had cut the link, or the peer was down.
    /// What the sender signed in it, if anything. Like `type`, do not keep it beyond the event.
    const Statement* statement = nullptr;
};

/// A replica is handed a message from `peer`.
struct Received : Transfer
{
    GlobalTime sent;
    DelayParts parts{};
};

/// Everything that happens in a run is one of these. Traces, checks and figures see nothing else.
struct Event
{
    using What = std::variant<Started,
                              Entered,
                              Forwarded,
                              Proposed,
                              QcFormed,
                              VcFormed,
                              Committed,
                              WindowChanged,
                              Sent,
                              Received,
                              ClockChanged,
                              Skipped,
                              SentInSkip>;

    GlobalTime time;
    NodeId node; ///< NO_NODE for a window of the network, or a skip.
    What what;
};

} // namespace ns3::fever
