#pragma once

namespace ns3::fever
{

/// Throws std::logic_error, which names the condition and its place.
[[noreturn]] void BreakInvariant(const char* condition, const char* file, int line);

/// Whether the environment variable FEVER_CHECK_INVARIANTS was set at the start, as it is in tests.
extern const bool CHECKS_COSTLY_INVARIANTS;

} // namespace ns3::fever

/// States what must hold here, whatever faulty nodes send. It is checked in every build.
#define FEVER_INVARIANT(condition)                                                                 \
    ((condition) ? void() : ::ns3::fever::BreakInvariant(#condition, __FILE__, __LINE__))

/// The same, for a condition that takes too long to check unless asked.
#define FEVER_COSTLY_INVARIANT(condition)                                                          \
    (::ns3::fever::CHECKS_COSTLY_INVARIANTS ? FEVER_INVARIANT(condition) : void())
