#include "fever-summary.h"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace ns3::fever
{

const char*
NameOf(Status status)
{
    if (status == Status::HELD)
    {
        return "held";
    }
    return status == Status::VIOLATED ? "violated" : "not-applicable";
}

const char*
NameOf(ChainState state)
{
    constexpr std::array NAMES{"live", "stalled", "overloaded", "lagging", "undecided"};
    return NAMES.at(static_cast<std::size_t>(state));
}

Verdict
Verdict::Held(std::string detail)
{
    return {Status::HELD, {}, std::move(detail)};
}

Verdict
Verdict::Violated(GlobalTime time, std::string detail)
{
    return {Status::VIOLATED, time, std::move(detail)};
}

Verdict
Verdict::NotApplicable(std::string detail)
{
    return {Status::NOT_APPLICABLE, {}, std::move(detail)};
}

const Recovery*
SlowestRecovery(const std::vector<Recovery>& recoveries)
{
    const Recovery* slowest = nullptr;
    std::pair<bool, Duration> longest;
    Duration toNextQc;
    for (auto recovery = recoveries.rbegin(); recovery != recoveries.rend(); ++recovery)
    {
        toNextQc = recovery->latency.value_or(recovery->interval + toNextQc);
        if (const std::pair slowness(!recovery->latency, toNextQc); slowness >= longest)
        {
            longest = slowness;
            slowest = &*recovery;
        }
    }
    return slowest;
}

double
Summary::Throughput() const
{
    return duration > Duration{} ? static_cast<double>(transactions) / duration.InSeconds() : 0;
}

const Verdict&
Summary::VerdictOf(const std::string& name) const
{
    for (const Check& check : checks)
    {
        if (check.name == name)
        {
            return check.verdict;
        }
    }
    throw std::out_of_range("there is no check '" + name + "'");
}

std::vector<std::string>
Summary::BrokenAssumptions() const
{
    std::vector<std::string> names;
    for (const Check& check : checks)
    {
        if (!check.guarantee && check.verdict.status == Status::VIOLATED)
        {
            names.push_back(check.name);
        }
    }
    return names;
}

std::vector<std::string>
Summary::Excuses(const Check& check) const
{
    std::vector<std::string> excuses;
    for (const std::string& assumption : check.needs)
    {
        if (VerdictOf(assumption).status == Status::VIOLATED)
        {
            excuses.push_back(assumption);
        }
    }
    return excuses;
}

bool
Summary::HasCounterexample() const
{
    return std::any_of(checks.begin(), checks.end(), [this](const Check& check) {
        return check.guarantee && check.verdict.status == Status::VIOLATED &&
               Excuses(check).empty();
    });
}

} // namespace ns3::fever
