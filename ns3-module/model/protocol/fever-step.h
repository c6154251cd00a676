#pragma once

#include "ns3/fever-block.h"

#include <variant>

namespace ns3::fever
{

/// The replica enters a view.
struct Entered
{
    View view;
    const char* cause; ///< A literal. Fever's are "clock", "qc", "vc" and "restart".
    LocalTime clock;   ///< The protocol's clock, after any forwarding.
};

/// A jump of the protocol's clock. Only `fever-rescue` jumps back, when it lifts a stop.
struct Forwarded
{
    LocalTime from;
    LocalTime to;
};

/// The replica, as a leader, proposes a block.
struct Proposed
{
    BlockId block;
};

/// The replica, as a leader, has a quorum of votes that completes a view.
struct QcFormed
{
    BlockId block;
};

/// The replica, as a leader, has made a VC: the proof that lets others enter its view.
struct VcFormed
{
    View view;
};

/// The replica commits a block. Transactions are numbered in the order of their arrival.
struct Committed
{
    BlockId block;
    uint64_t firstTx;
    uint32_t txCount;
};

/// What a replica tells whoever is watching. It does not know the global time of it.
using Step = std::variant<Entered, Forwarded, Proposed, QcFormed, VcFormed, Committed>;

} // namespace ns3::fever
