#pragma once

#include "scenario/setting.h"
#include "trial-scenario.h"

namespace ns3::fever
{

class Dice;

/// All the scenarios that agree with a file: what it says is fixed, and the rest is drawn.
class ScenarioSpace
{
  public:
    static constexpr uint32_t USUAL_RESTART_PERCENT = 20;

    /// Throws InputError if the source is not a scenario. Its seed is the whole search's.
    /// `restartPercent` of the scenarios get restarts, unless the source fixes those.
    explicit ScenarioSpace(ScenarioSource source, uint32_t restartPercent = USUAL_RESTART_PERCENT);

    /// It depends on nothing but the source, the catalogues and `run`.
    Trial Draw(uint64_t run) const;
    /// `key` is dotted, as "protocol.k", or names a whole section, as "fault".
    bool Fixes(const std::string& key) const;
    /// Whether the file has windows, faults, restarts, clocks or processors that name nodes, so
    /// that n must stay.
    bool NamesNodes() const;
    /// Whether the file says nothing of bandwidths, a topology or the workload.
    bool LeavesLinksOpen() const;
    /// The file as `run` reads it.
    const Scenario& AsGiven() const;
    /// The warnings that come of what is fixed, whatever is drawn.
    std::vector<std::string> Warnings() const;

  private:
    /// If Γ is fixed, the pacemakers and cores that can be drawn and for which it is large enough.
    std::vector<std::pair<std::string, std::string>> PairsThatGammaSuits() const;
    Scenario DrawSettings(Dice& dice, bool withRestarts = false) const;

    ScenarioSource m_source;
    Setting m_root;
    Scenario m_given;
    uint32_t m_restartPercent;
};

/// The scenario as it reads back from its own text. Throws InputError if it does not.
Scenario Reread(const Scenario& scenario);

} // namespace ns3::fever
