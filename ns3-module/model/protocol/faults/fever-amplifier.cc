#include "fever-amplifier.h"

#include "ns3/fever-cogsworth.h"

namespace ns3::fever
{

void
Amplifier::Filter(NodeId to, const MessagePtr& message)
{
    if (message->type == Cogsworth::TC)
    {
        // Every node gets the certificate, but only relays act on it.
        Message handed = *message;
        handed.type = Cogsworth::TC_FORWARD;
        Transmit(to, Seal(std::move(handed)));
    }
    else if (message->type != MessageType::PROPOSAL && message->type != MessageType::QC &&
             message->type != Cogsworth::SYNC_QC)
    {
        Transmit(to, message);
    }
}

void
Amplifier::Report(const Step& step)
{
    if (!IsActive() || !std::holds_alternative<Proposed>(step))
    {
        Behaviour::Report(step);
    }
}

} // namespace ns3::fever
