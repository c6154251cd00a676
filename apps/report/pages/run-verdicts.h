#pragma once

#include "page.h"
#include "report/data/stored-run.h"

namespace ns3::fever
{

/// The top of a run's page: the outcome and its cause, the chief figures, and the checks.
void AddRunVerdicts(Page& page, const StoredRun& run);

} // namespace ns3::fever
