#pragma once

#include "page.h"
#include "report/data/stored-run.h"

namespace ns3::fever
{

/// The report of one run. Throws InputError if its trace is damaged.
Page RunPage(const StoredRun& run, const ReportOptions& options);

} // namespace ns3::fever
