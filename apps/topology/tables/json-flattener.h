#pragma once

#include "records.h"
#include "support/json/json-tree.h"

namespace ns3::fever
{

/// Adds a row for each innermost object, with the keys and the fields of all that encloses it.
/// Returns whether the headings after the first are sites, which makes the table square.
bool FlattenJson(const TextFile& file, const JsonNode& data, Records& records);

} // namespace ns3::fever
