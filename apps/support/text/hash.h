#pragma once

#include <string>

namespace ns3::fever
{

/// A hash of `text`, as sixteen hexadecimal digits.
std::string HashOf(const std::string& text);

} // namespace ns3::fever
