#pragma once

#include "scenario/setting.h"
#include "stored/sweep.h"

#include <map>
#include <set>

namespace ns3::fever
{

/// Every cell that a column of runs.csv can have, for the columns where no run is needed to tell.
using KnownCells = std::map<std::string, std::set<std::string>>;

/**
 * Throws InputError if a figure of the list names a column that runs.csv will not have, does
 * arithmetic on words, or has a `where` value that no run will have.
 *
 * If the sweep was `narrowed` from the command line, the last is no mistake of the file's, and is
 * returned as a warning.
 */
std::vector<std::string> CheckFigures(const Setting& list,
                                      const Sweep& sweep,
                                      KnownCells known,
                                      bool narrowed);

} // namespace ns3::fever
