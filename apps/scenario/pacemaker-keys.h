#pragma once

#include "fields.h"
#include "scenario.h"

namespace ns3::fever
{

/**
 * Adds a key of PacemakerKeys() to the fields of [protocol]. Under a pacemaker that does not read
 * the key, its value is checked, but is neither kept nor written.
 */
void AddPacemakerKey(Fields& fields, Scenario& scenario, const std::string& name);

/// A key that the pacemaker does not read is no error, so that one file serves a sweep over
/// pacemakers.
void WarnOfUnreadKeys(const Setting& table, Scenario& scenario);

} // namespace ns3::fever
