#pragma once

#include "page.h"
#include "report/data/stored-run.h"

namespace ns3::fever
{

/// The top of a run's page: the outcome and its cause, the chief figures, and the conclusion.
void AddRunOutcome(Page& page, const StoredRun& run);

/// Each check's verdict, and why any message was late.
void AddRunChecks(Page& page, const StoredRun& run);

} // namespace ns3::fever
