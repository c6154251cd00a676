#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-summary.h"

#include <map>
#include <optional>
#include <string>

namespace ns3::fever
{

/// What one trial showed. doc/explore.md lists the names.
struct Outcome
{
    std::optional<Failure> failure;
    /// A name with a dot, as "core.basic", counts the trials of one sort.
    std::map<std::string, uint64_t> counts;
    /// How near the trial came to each bound, as a share of the bound.
    std::map<std::string, double> approaches;
    std::string chain{}; ///< What happened to the chain, in words.

    /// Keeps `share` if the trial has come no nearer to that bound.
    void NoteApproach(const std::string& bound, double share);
};

/// Whether every assumption that some guarantee needs held.
bool AssumptionsHeld(const Summary& summary);
/// Whether ℓ and the pacemaker's other usual bounds hold the run, rather than a rescue's.
bool PapersBoundsApply(const Summary& summary);

/// The part of a trial's outcome that its scenario and its summary give. The rest takes its events.
Outcome OutcomeFromSummary(const Scenario& scenario, const Summary& summary);

} // namespace ns3::fever
