#pragma once

#include "fever-behaviour-options.h"

#include <string>

namespace ns3::fever
{

/// A replica misbehaves in [start, end). It counts as faulty for the whole run.
struct Fault
{
    NodeId node = 0;
    std::string behaviour = "silent"; ///< A name in Behaviours().
    GlobalTime start;
    GlobalTime end = GlobalTime::Never();
    BehaviourOptions options{};
};

} // namespace ns3::fever
