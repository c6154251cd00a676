#pragma once

#include "setting.h"

namespace ns3::fever
{

/// A value as people read it: a string without its quotes, anything else as TOML.
std::string LabelOf(const Setting& value);

/// The entries of a table, with those of tables inside it under dotted names.
std::vector<std::pair<std::string, Setting>> DottedEntries(const Setting& table);

} // namespace ns3::fever
