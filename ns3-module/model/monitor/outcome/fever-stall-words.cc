#include "fever-stall-words.h"

#include "ns3/fever-wording.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

std::string
GroupsInWords(const std::vector<StallFacts::Group>& groups)
{
    constexpr std::size_t MOST_NAMED = 3;
    const std::size_t named = groups.size() <= MOST_NAMED ? groups.size() : MOST_NAMED - 1;
    const auto viewInWords = [](View view) {
        return view == NO_VIEW ? "no view yet" : "view " + Grouped(view);
    };
    std::vector<std::string> clauses;
    for (std::size_t i = 0; i < named; ++i)
    {
        clauses.push_back(NodesAre(groups[i].nodes) + " in " + viewInWords(groups[i].view));
    }
    if (named < groups.size())
    {
        std::size_t others = 0;
        View lowest = MAX_VIEW;
        View highest = 0;
        for (std::size_t i = named; i < groups.size(); ++i)
        {
            others += groups[i].nodes.size();
            lowest = std::min(lowest, groups[i].view);
            highest = std::max(highest, groups[i].view);
        }
        clauses.push_back(Grouped(others) + " others are in views " +
                          (lowest == NO_VIEW ? "up" : Grouped(lowest)) + " to " + Grouped(highest));
    }
    std::string text = clauses[0];
    for (std::size_t i = 1; i < clauses.size(); ++i)
    {
        text += (i + 1 == clauses.size() ? ", and " : ", ") + clauses[i];
    }
    return text;
}

std::string
NodesSentence(const StallFacts& facts)
{
    std::string text = facts.down.empty() ? "no node is down" : NodesAre(facts.down) + " down";
    if (!facts.returned.empty())
    {
        text += "; " + NodesInWords(facts.returned) +
                (facts.returned.size() == 1 ? " was" : " were") + " down until " +
                Describe(facts.returnedAt);
    }
    for (const auto& [behaviour, nodes] : facts.misbehaving)
    {
        text += "; " + NodesAre(nodes) + " faulty (" + behaviour + ")";
    }
    if (facts.groups.empty())
    {
        return Capitalised(text) + ".";
    }
    text += "; " + GroupsInWords(facts.groups);
    if (facts.groups.size() > 1 || facts.groups[0].nodes.size() > 1)
    {
        text += facts.clockSpread == Duration{}
                    ? "; their clocks agree"
                    : "; their clocks are up to " + Describe(facts.clockSpread) + " apart";
    }
    if (!facts.pausedClocks.empty())
    {
        text += "; the clock is paused at " + NodesInWords(facts.pausedClocks);
    }
    return Capitalised(text) + ".";
}

bool
LacksQcsInARow(const StallFacts& facts, const Terms& terms)
{
    return facts.qcsForm && facts.qcsInARow < terms.chain;
}

std::string
ProposalsSentence(const StallFacts& facts, const Terms& terms)
{
    const uint32_t quorum = terms.parameters.quorum;
    const std::string ofNeeded = " of the " + Grouped(quorum) + " votes that ";
    if (LacksQcsInARow(facts, terms))
    {
        return "Some proposals get the " + Grouped(quorum) +
               " votes that they need, but a commit takes QCs in " + Grouped(terms.chain) +
               " views in a row, and the most in a row was " + Grouped(facts.qcsInARow) + ".";
    }
    if (facts.qcsForm)
    {
        return "Proposals get the " + Grouped(quorum) +
               " votes that they need, but no correct node commits their blocks.";
    }
    if (facts.votes >= quorum)
    {
        return "Proposals are answered by " + Grouped(facts.votes.value_or(0)) +
               " nodes, and need " + Grouped(quorum) + ", but their views end before a QC forms.";
    }
    if (facts.votes)
    {
        return "The latest proposals got " +
               (*facts.votes == 0 ? "none" : "at most " + Grouped(*facts.votes)) + ofNeeded +
               "they need.";
    }
    if (facts.together < quorum)
    {
        return "No correct leader proposes: a proposal could get only " + Grouped(facts.together) +
               ofNeeded + "it needs.";
    }
    const std::string none = "No correct leader hears from the " + Grouped(quorum) +
                             " nodes whose votes it needs, so none proposes";
    if (!facts.lastEntry)
    {
        return none + "; no correct node has entered a view.";
    }
    return none + "; the last change of view was at " + Describe(*facts.lastEntry) + ".";
}

/// The rule is that of doc/outages.md.
std::string
ClockGapRemedy(const StallFacts& facts, const Terms& terms, const Verdict& clockGap)
{
    const std::string revive =
        facts.down.empty() ? "step" : "bring back " + NodesInWords(facts.down) + ", or step";
    return "To end the stall, " + revive + " the slow clocks forward. To survive such a gap, " +
           (clockGap.time == GlobalTime{}
                ? "raise protocol.gamma to the spread of the start times."
                : "raise protocol.k until (k-1)Γ is more than the gap plus " +
                      std::to_string(terms.commitInDeltas) + "Δ.") +
           (terms.rescue
                ? ""
                : " Or set protocol.pacemaker = \"fever-rescue\", which gets out of any gap.");
}

} // namespace

std::string
StallCause(const StallFacts& facts, const Terms& terms)
{
    return NodesSentence(facts) + " " + ProposalsSentence(facts, terms);
}

std::string
StallRemedy(const StallFacts& facts,
            const StallCircumstances& circumstances,
            const Terms& terms,
            const Summary& summary)
{
    const Parameters& p = terms.parameters;
    const bool isFever = terms.keepsFeversLemmas;
    if (facts.down.size() > p.t)
    {
        return "Bring back at least " + Counted(facts.down.size() - p.t, "node") + ": of " +
               Grouped(p.n) + ", at most t = " + Grouped(p.t) + " may be down.";
    }
    const Verdict& clockGap = summary.VerdictOf("clock_gap");
    const bool clocksAreApart =
        facts.together < p.quorum ||
        (facts.clockSpread > (p.k - 1) * p.gamma && facts.votes.value_or(0) < p.quorum);
    if (clockGap.status == Status::VIOLATED && clocksAreApart && !facts.qcsForm &&
        facts.pausedClocks.empty())
    {
        std::vector<std::string> others = summary.BrokenAssumptions();
        others.erase(std::find(others.begin(), others.end(), "clock_gap"));
        return ClockGapRemedy(facts, terms, clockGap) +
               (others.empty()
                    ? ""
                    : " The run also broke " + Listed(others) + ", which can stall it too.");
    }
    if (!facts.returned.empty() && facts.at - facts.returnedAt <= terms.StallLimit())
    {
        return "Run for longer: the protocol may take " + Describe(terms.StallLimit()) +
               " to commit once the nodes are back.";
    }
    if (terms.needsEveryMessage && !facts.returned.empty() && !facts.viewsChange)
    {
        return "Nodes that were down missed messages that this pacemaker never sends again. Set "
               "protocol.retransmit.";
    }
    if (circumstances.messageWasDropped && !facts.viewsChange)
    {
        return "A window dropped a message that this pacemaker never sends again. Set "
               "protocol.retransmit, or have the window hold messages.";
    }
    if (p.backoff > 1 && !p.backoffCap && !facts.qcsForm && facts.together >= p.quorum)
    {
        return "The timer has backed off, and the nodes are waiting for it to end. Set "
               "protocol.backoff_cap; or restart the nodes, which starts their timers afresh.";
    }
    if (LacksQcsInARow(facts, terms) && p.k < terms.chain && !terms.faulty.empty())
    {
        return "This pacemaker changes leader too often for this core to commit between faulty "
               "leaders. Set protocol.core = \"basic\", which commits on one QC.";
    }
    std::vector<std::string> remedies;
    if (circumstances.longestCalm)
    {
        remedies.push_back("leave more time between windows: they left at most " +
                           Describe(*circumstances.longestCalm) + ", and a commit may take " +
                           Describe(terms.StallLimit()));
    }
    if (const std::vector<std::string> broken = summary.BrokenAssumptions(); !broken.empty())
    {
        remedies.push_back("follow the advice under " + Listed(broken) + ", which the run broke");
    }
    if (isFever && LacksQcsInARow(facts, terms) &&
        (p.k - 1) * p.gamma <= terms.commitInDeltas * p.delta)
    {
        remedies.push_back("raise protocol.k until (k-1)Γ is more than " +
                           std::to_string(terms.commitInDeltas) + "Δ");
    }
    std::string text;
    for (const std::string& remedy : remedies)
    {
        text += text.empty() ? Capitalised(remedy) + "." : " Or " + remedy + ".";
    }
    return text.empty() ? "No broken assumption explains this. If the protocol is your own, look "
                          "for a bug in it; fever explore can shrink the scenario."
                        : text;
}

} // namespace ns3::fever
