#pragma once

#include "ns3/fever-message.h"
#include "ns3/fever-step.h"

namespace ns3::fever
{

/// All that the checks and the trace read in a message.
struct MessageOutline
{
    MessageType type;
    View view;
    uint64_t words;
    uint64_t encodedBytes;
    uint64_t payloadBytes;
    std::optional<Statement> statement;

    static MessageOutline Of(const Message& message)
    {
        return {message.type,
                message.view,
                message.words,
                message.encodedBytes,
                message.payloadBytes,
                message.share ? std::optional(message.share->statement) : std::nullopt};
    }

    MessagePtr ToMessage() const
    {
        auto message = std::make_shared<Message>(Message{type, view});
        message->words = words;
        message->encodedBytes = encodedBytes;
        message->payloadBytes = payloadBytes;
        message->share = statement ? std::optional(Share{*statement}) : std::nullopt;
        return message;
    }
};

/**
 * One thing that a real replica did, kept to be judged after the run.
 *
 * It is stored as its bytes. That is enough, even for the literal in Entered::cause, because the
 * replica is a fork of the process that reads it.
 */
struct JournalEntry
{
    struct Sent
    {
        NodeId to; ///< NO_NODE for a broadcast.
        MessageOutline message;
    };

    /// A message has left its sender, after windows held it for this long.
    struct Held
    {
        uint64_t serial;
        Duration time;
    };

    struct Received
    {
        NodeId from;
        uint64_t serial;
        GlobalTime sent;
        Duration held; ///< By a window, after it arrived.
        MessageOutline message;
    };

    /// The process took a message or a timer this long after it could have.
    struct Lagged
    {
        GlobalTime planned;
        Duration lag;
    };

    GlobalTime time;
    std::variant<Step, Sent, Held, Received, Lagged> what;
};

static_assert(std::is_trivially_copyable_v<JournalEntry>);

} // namespace ns3::fever
