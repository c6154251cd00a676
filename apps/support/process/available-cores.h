#pragma once

#include <cstddef>

namespace ns3::fever
{

/// The cores that this process may use.
std::size_t AvailableCores();

} // namespace ns3::fever
