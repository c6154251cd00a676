#pragma once

#include "ns3/fever-block.h"

#include <variant>

namespace ns3::fever
{

struct Entered
{
    View view;
    const char* cause; ///< A literal. Fever's are "clock", "qc" and "vc".
    LocalTime clock;   ///< The protocol's clock, after any forwarding.
};

/// A jump of the protocol's clock.
struct Forwarded
{
    LocalTime from;
    LocalTime to;
};

struct Proposed
{
    BlockId block;
};

struct QcFormed
{
    BlockId block;
};

struct VcFormed
{
    View view;
};

struct Committed
{
    BlockId block;
    uint64_t firstTx;
    uint32_t txCount;
};

/// What a replica tells whoever is watching. It does not know the global time of it.
using Step = std::variant<Entered, Forwarded, Proposed, QcFormed, VcFormed, Committed>;

} // namespace ns3::fever
