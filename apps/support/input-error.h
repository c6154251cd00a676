#pragma once

#include <stdexcept>

namespace ns3::fever
{

/// A mistake in what the user gave. Its text names the file, the line or key, and the remedy.
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

} // namespace ns3::fever
