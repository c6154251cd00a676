#pragma once

#include "scenario-source.h"

#include <toml++/toml.h>

namespace ns3::fever
{

/// The file's table, with the overrides applied. Throws InputError if either is malformed.
toml::table ParseWithOverrides(const ScenarioSource& source);

} // namespace ns3::fever
