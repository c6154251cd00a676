#pragma once

#include "ns3/fever-message.h"

namespace ns3::fever
{

/// What a pacemaker claims that runs Fever, and can get out of any gap between clocks.
struct RescueClaim
{
    /// Once a correct replica has sent this, Fever's lemmas no longer apply.
    MessageType halt;
    /// A correct replica sends this just before it jumps to the message's view, where all will
    /// meet.
    MessageType rescue;
    /// The longest that synchrony passes without a correct leader's QC, in ℓ.
    uint32_t boundInElls;
};

} // namespace ns3::fever
