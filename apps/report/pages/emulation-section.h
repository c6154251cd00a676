#pragma once

#include "page.h"
#include "report/data/stored-run.h"

namespace ns3::fever
{

/// For an emulated run: how far it lagged behind real time, its packets, and its programs.
void AddEmulationSection(Page& page, const StoredRun& run);

/// What leads the page of an emulation that has programs and no replicas.
void AddProgramsLead(Page& page, const StoredRun& run);

} // namespace ns3::fever
