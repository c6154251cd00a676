#pragma once

#include "scenario.h"

#include <functional>

namespace ns3::fever
{

/// Each from its start to its end. They may overlap.
using Spans = std::vector<std::pair<GlobalTime, GlobalTime>>;
using WindowChoice = std::function<bool(const Window&)>;

/// The time of the run that any of them covers.
Duration LengthOf(Spans spans, const Scenario& scenario);

/// When the chosen windows are open, leaving `edge` of each opening out.
Spans OpeningsOf(const Scenario& scenario, const WindowChoice& choose, Duration edge = {});

/// The time of the run for which any of the chosen windows is open.
Duration TimeCovered(const Scenario& scenario, const WindowChoice& choose);

} // namespace ns3::fever
