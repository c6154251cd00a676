#include "conclusion.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

namespace ns3::fever
{

void
Conclusion::Add(const Check& check, bool isExcused)
{
    if (check.verdict.status == Status::VIOLATED)
    {
        auto& guarantees = isExcused ? excused : counterexamples;
        (check.guarantee ? guarantees : broken).push_back(check.name);
    }
    else if (check.guarantee && !check.foreign && check.verdict.status == Status::NOT_APPLICABLE)
    {
        open.push_back(check.name);
    }
}

bool
Conclusion::IsClean() const
{
    return outcome == NameOf(ChainState::LIVE) && counterexamples.empty() && excused.empty() &&
           broken.empty() && open.empty();
}

std::string
Conclusion::InWords() const
{
    const bool live = outcome == NameOf(ChainState::LIVE);
    std::string text;
    if (!live && !outcome.empty())
    {
        text = outcome == NameOf(ChainState::UNDECIDED) ? "The outcome is undecided. "
                                                        : "The chain is " + outcome + ". ";
    }
    if (!counterexamples.empty())
    {
        return text +
               fmt::format("A counterexample: {} failed although the assumptions that {} held.",
                           Listed(counterexamples),
                           counterexamples.size() == 1 ? "it needs" : "they need");
    }
    if (!excused.empty())
    {
        return text +
               fmt::format(
                   "The {} {} failed. That is no counterexample, because the run broke the {} {}.",
                   excused.size() == 1 ? "guarantee" : "guarantees",
                   Listed(excused),
                   broken.size() == 1 ? "assumption" : "assumptions",
                   Listed(broken));
    }
    text += live && open.empty() ? "Every guarantee held" : "No guarantee failed";
    text += broken.empty() ? "." : ", although the run broke " + Listed(broken) + ".";
    return open.empty() ? text : text + " Not judged: " + Listed(open) + ".";
}

Conclusion
ConclusionOf(const Summary& summary)
{
    Conclusion conclusion{NameOf(summary.outcome.state)};
    for (const Check& check : summary.checks)
    {
        conclusion.Add(check, !summary.Excuses(check).empty());
    }
    return conclusion;
}

} // namespace ns3::fever
