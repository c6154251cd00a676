#pragma once

#include "scenario-source.h"

#include <toml++/toml.h>

namespace ns3::fever
{

/// One part of a dotted key as the index of a list, if it is a whole number.
std::optional<std::size_t> AsIndex(const std::string& part);

/// The file's table, with the overrides applied. Throws InputError if either is malformed.
toml::table ParseWithOverrides(const ScenarioSource& source);

} // namespace ns3::fever
