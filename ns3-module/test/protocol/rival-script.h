#pragma once

#include "script.h"

#include <gtest/gtest.h>

#include <set>
#include <string>

namespace ns3::fever
{

/// Seven nodes: t is 2, t+1 is 3 and a quorum is 5. Δ is 1 s, δ* is 2 s and Γ is 10 s.
inline Parameters
SevenNodes()
{
    Parameters p(7);
    p.gamma = 10_s;
    return p;
}

/// The same, with retransmission every 4 s.
inline Parameters
SevenNodesThatRetransmit()
{
    Parameters p = SevenNodes();
    p.retransmit = 4_s;
    return p;
}

/// The same, where a QC opens the next view unaided.
inline Parameters
SevenLeanNodes()
{
    Parameters p = SevenNodes();
    p.lean = true;
    return p;
}

/**
 * One replica under a rival pacemaker, with the test playing the others. The replica has started.
 *
 * A test tells it something, and then says with Did() all that it must have done in answer:
 *
 *     "enter 3"          It entered view 3.
 *     "clock to 30"      It forwarded its clock to 30 s.
 *     "wish 3 to 1"      It sent node 1 a message for view 3, of the type that traces call `wish`.
 *     "tc 3 to all"      It broadcast one.
 *
 * What it sends to itself is not shown, and nor are requests for blocks.
 */
class RivalScript : public Script
{
  public:
    RivalScript(const std::string& pacemaker,
                NodeId self,
                const Parameters& parameters = SevenNodes(),
                const std::string& core = "chained")
        : RivalScript(Pacemakers().Get(pacemaker), self, parameters, core)
    {
    }

    RivalScript(const PacemakerEntry& entry,
                NodeId self,
                const Parameters& parameters = SevenNodes(),
                const std::string& core = "chained")
        : Script(self, WithTurnsOf(entry, parameters), core, entry.make, entry.roundsPerEpoch),
          m_entry(entry)
    {
        replica.Start();
    }

    /// Each of `senders` sends its signature on (kind, view), with `qc` if that is given.
    void HearSigned(std::initializer_list<NodeId> senders,
                    MessageType type,
                    StatementKind kind,
                    View view,
                    const CertificatePtr& qc = nullptr)
    {
        for (const NodeId from : senders)
        {
            Hear(from, {type, view, Sign(from, {kind, view}), qc});
        }
    }

    /// `from` sends a pacemaker's certificate.
    void HearProof(NodeId from, MessageType type, const CertificatePtr& proof)
    {
        Hear(from, {type, proof->statement.view, std::nullopt, nullptr, proof});
    }

    /// The leader of `view` sends its QC.
    void HearQcOf(View view)
    {
        HearQc(Qc(Child(nullptr, view)));
    }

    /// The last message that the replica sent of this type.
    MessagePtr Last(MessageType type) const
    {
        const std::vector<Outgoing> sent = Sent(type);
        return sent.at(sent.size() - 1).message;
    }

    /// Whether the replica has done just these things, in any order, since it was last asked.
    testing::AssertionResult Did(const std::multiset<std::string>& expected)
    {
        const std::multiset<std::string> deeds = TakeDeeds();
        if (deeds == expected)
        {
            return testing::AssertionSuccess();
        }
        return testing::AssertionFailure() << "it did " << testing::PrintToString(deeds);
    }

    testing::AssertionResult DidNothing()
    {
        return Did({});
    }

    /// Whether the replica does nothing until exactly `wait` has passed, and then these things.
    testing::AssertionResult DoesAfter(Duration wait, const std::multiset<std::string>& expected)
    {
        Wait(wait - 1_ns);
        if (testing::AssertionResult quiet = DidNothing(); !quiet)
        {
            return quiet << " too early";
        }
        Wait(1_ns);
        return Did(expected);
    }

    /// Whether the replica does nothing for this long.
    testing::AssertionResult IsQuietFor(Duration wait)
    {
        Wait(wait);
        return DidNothing();
    }

    /// Passes over what the replica has done so far.
    void SkipDeeds()
    {
        TakeDeeds();
    }

  private:
    static Parameters WithTurnsOf(const PacemakerEntry& entry, Parameters parameters)
    {
        parameters.k = entry.viewsPerTurn;
        return parameters;
    }

    std::multiset<std::string> TakeDeeds()
    {
        std::multiset<std::string> deeds;
        for (; m_stepsTaken < steps.size(); ++m_stepsTaken)
        {
            if (const auto* entered = std::get_if<Entered>(&steps[m_stepsTaken]))
            {
                deeds.insert("enter " + std::to_string(entered->view));
            }
            else if (const auto* forwarded = std::get_if<Forwarded>(&steps[m_stepsTaken]))
            {
                deeds.insert("clock to " + ExactSeconds(forwarded->to.SinceZero()));
            }
        }
        for (; m_messagesTaken < outbox.size(); ++m_messagesTaken)
        {
            const auto& [to, message, onDisk] = outbox[m_messagesTaken];
            if (message->type != MessageType::FETCH)
            {
                deeds.insert(std::string(NameOf(message->type, m_entry)) + " " +
                             std::to_string(message->view) + " to " +
                             (to == NO_NODE ? "all" : std::to_string(to)));
            }
        }
        return deeds;
    }

    PacemakerEntry m_entry;
    std::size_t m_stepsTaken = 0;
    std::size_t m_messagesTaken = 0;
};

} // namespace ns3::fever
