#include "summary-text.h"

#include "stored/conclusion.h"
#include "support/text/words.h"
#include "support/units/unit-names.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

namespace ns3::fever
{
namespace
{

/// The words of `text`. A time keeps its unit.
std::vector<std::string>
UnbreakableWords(const std::string& text)
{
    std::vector<std::string> words;
    std::istringstream stream(text);
    for (std::string word; stream >> word;)
    {
        const std::string bare = word.substr(0, word.find_first_of(",.;:)"));
        if (!words.empty() && std::ranges::count(AllTimeUnits(), bare, &TimeUnit::symbol) > 0)
        {
            words.back() += " " + word;
        }
        else
        {
            words.push_back(word);
        }
    }
    return words;
}

/// `head`, then `body` folded to `width` and hanging under its own beginning.
std::string
Hang(const std::string& head, const std::string& body, std::size_t width)
{
    std::string text = head;
    std::size_t column = CharacterCount(head);
    for (const std::string& word : UnbreakableWords(body))
    {
        if (column > CharacterCount(head))
        {
            const bool fits = column + 1 + CharacterCount(word) <= width;
            text += fits ? " " : "\n" + std::string(CharacterCount(head), ' ');
            column = fits ? column + 1 : CharacterCount(head);
        }
        text += word;
        column += CharacterCount(word);
    }
    return text + "\n";
}

std::string
Padded(std::string text, std::size_t width)
{
    text.resize(std::max(width, text.size() + 1), ' ');
    return text;
}

/// Three or four digits, and a metric prefix if it takes one: "812 ", "12.35 M".
std::string
WithPrefix(double value)
{
    constexpr std::array PREFIXES{"", "k", "M", "G", "T", "P", "E"};
    std::size_t prefix = 0;
    for (; value >= 9999.5 && prefix + 1 < PREFIXES.size(); ++prefix)
    {
        value /= 1000;
    }
    return fmt::format("{:.4g} {}", value, PREFIXES[prefix]);
}

/// Each line hangs under `head`, which only the first has.
std::string
Section(std::string head, const std::vector<std::string>& lines, std::size_t width)
{
    constexpr std::size_t HEAD_COLUMNS = 11;
    std::string text;
    for (const std::string& line : lines)
    {
        text += Hang(Padded(std::exchange(head, ""), HEAD_COLUMNS), line, width);
    }
    return text;
}

std::vector<std::string>
OutcomeInWords(const ChainOutcome& outcome)
{
    std::vector<std::string> lines{NameOf(outcome.state) + (". " + outcome.cause)};
    if (!outcome.remedy.empty())
    {
        lines.push_back(outcome.remedy);
    }
    return lines;
}

std::string
CommitsInWords(const Summary& summary)
{
    if (summary.commits == 0)
    {
        return "nothing; " + Counted(summary.qcs, "QC") + " formed";
    }
    const LowestHeight lowest = summary.lowestHeight.value_or(LowestHeight{});
    return fmt::format("{}, {}tx/s; lowest height {}{}; longest stall {}, from {}",
                       Counted(summary.commits, "block"),
                       WithPrefix(summary.Throughput()),
                       Grouped(lowest.height),
                       lowest.height == summary.commits ? " (all)"
                                                        : fmt::format(" (node {})", lowest.node),
                       Describe(summary.longestStall),
                       Describe(summary.longestStallFrom));
}

std::vector<std::string>
LatenciesInWords(const Summary& summary)
{
    std::vector<std::string> lines;
    if (const std::optional<TransactionLatency>& latency = summary.txLatency)
    {
        lines.push_back(
            fmt::format("of a transaction, from its arrival: mean {}, p50 {}, p99 {}, max {}",
                        Describe(latency->mean),
                        Describe(latency->p50),
                        Describe(latency->p99),
                        Describe(latency->max)));
    }
    if (const std::optional<Percentiles>& latency = summary.commitLatency)
    {
        lines.push_back("of a block, from its proposal: p50 " + Describe(latency->p50) + ", p99 " +
                        Describe(latency->p99));
    }
    return lines;
}

std::vector<std::string>
BacklogInWords(const std::optional<Backlog>& backlog)
{
    if (!backlog)
    {
        return {};
    }
    if (!backlog->oldest)
    {
        return {"none"};
    }
    return {
        fmt::format("{} tx, up to {} old{}",
                    Grouped(backlog->transactions),
                    Describe(*backlog->oldest),
                    backlog->flattersLatency ? ". WARNING: " + std::string(BACKLOG_WARNING) : "")};
}

std::string
RecoveryInWords(const Recovery& recovery)
{
    const std::string within = " in the " + Describe(recovery.interval) + " that followed";
    std::string text = "GST at " + Describe(recovery.gst) + ": ";
    if (recovery.keptGoing && recovery.commitLatency)
    {
        text += "the chain had kept going";
    }
    else if (!recovery.latency)
    {
        text += "NO QC from a correct leader" + within;
    }
    else
    {
        text += "a QC after " + Describe(*recovery.latency) + ", " +
                (recovery.commitLatency ? "a commit after " + Describe(*recovery.commitLatency)
                                        : "no commit" + within);
    }
    if (!recovery.catchUp)
    {
        return text + "; a node had NOT caught up " + Describe(recovery.interval) + " later";
    }
    return text + (*recovery.catchUp == Duration{}
                       ? ""
                       : "; all caught up after " + Describe(*recovery.catchUp));
}

std::vector<std::string>
RecoveriesInWords(const std::vector<Recovery>& all)
{
    constexpr std::size_t MOST_LISTED = 2;
    std::vector<std::string> lines;
    if (all.size() <= MOST_LISTED)
    {
        std::transform(all.begin(), all.end(), std::back_inserter(lines), RecoveryInWords);
        return lines;
    }
    const auto withQc =
        std::ranges::count_if(all, [](const Recovery& one) { return one.latency.has_value(); });
    const auto behind =
        std::ranges::count_if(all, [](const Recovery& one) { return !one.catchUp; });
    // One that a window cut short counts as the slowest, however soon that was.
    const Recovery& slowest = *SlowestRecovery(all);
    const std::optional<Duration> longest = std::ranges::max(all, {}, &Recovery::latency).latency;
    const std::string otherwise =
        !slowest.latency && longest > slowest.interval
            ? ". Another waited " + Describe(longest.value_or(Duration{})) + " for its QC"
            : "";
    return {fmt::format("a correct leader's QC followed {} of {} GSTs{}",
                        Grouped(withQc),
                        Grouped(all.size()),
                        behind == 0 ? "" : ", and " + Grouped(behind) + " left a node behind"),
            "The slowest was the " + RecoveryInWords(slowest) + otherwise};
}

std::vector<std::string>
RescueInWords(const std::optional<RescueFigures>& rescue)
{
    if (!rescue || !rescue->firstHalt)
    {
        return {};
    }
    return {Counted(rescue->rescues, "rescue") + "; a node first halted at " +
            Describe(*rescue->firstHalt)};
}

std::string
CheckInWords(const Check& check, std::size_t width)
{
    const Verdict& verdict = check.verdict;
    const bool violated = verdict.status == Status::VIOLATED;
    std::string status = violated ? "VIOLATED" : "held";
    status = verdict.status == Status::NOT_APPLICABLE ? "not judged" : status;
    status = check.foreign ? "not applicable" : status;
    return Hang("  " + Padded(check.name, 16) + Padded(status, 0),
                violated ? "at " + Describe(verdict.time) + ": " + verdict.detail
                         : "- " + verdict.detail,
                width);
}

/// The checks of one kind. To fit a screen, those of less interest share a line if they held.
std::string
ChecksInWords(const Summary& summary, bool guarantees, std::size_t width)
{
    constexpr std::array MINOR{"view_order",
                               "lemma_1",
                               "commit_progress",
                               "catch_up",
                               "lemma_4",
                               "one_vote"};
    std::string text = guarantees ? "Guarantees\n" : "Assumptions\n";
    std::vector<std::string> alsoHeld;
    for (const Check& check : summary.checks)
    {
        const bool minor = std::ranges::count(MINOR, check.name) > 0;
        if (check.guarantee != guarantees || (minor && check.foreign))
        {
            continue;
        }
        if (minor && check.verdict.status == Status::HELD)
        {
            alsoHeld.push_back(check.name);
        }
        else
        {
            text += CheckInWords(check, width);
        }
    }
    return alsoHeld.empty() ? text : text + Hang("  ", Listed(alsoHeld) + " held", width);
}

std::string
NetworkInWords(const Scenario& scenario, const Summary& summary)
{
    return fmt::format("{} on {}; {} {}{}, seed {}",
                       scenario.emulated ? "Linux's own stack" : scenario.network.transport,
                       scenario.placement->description,
                       Describe(summary.duration),
                       scenario.emulated ? "emulated" : "simulated",
                       summary.skipped > Duration{} ? ", with blackouts skipped" : "",
                       scenario.seed);
}

std::string
PacketsInWords(const EmulationRecord& emulation)
{
    std::string text = Grouped(emulation.packets) + " delivered";
    for (const auto& [count, why] :
         {std::pair{emulation.forged, "for a source address that was not their node's"},
          std::pair{emulation.unroutable, "for not being IPv4 to another node"}})
    {
        text += count == 0 ? "" : fmt::format("; {} dropped {}", Grouped(count), why);
    }
    return text;
}

/// A line for each process and way of ending, with the nodes on which it ended so.
std::vector<std::string>
ProgramsInWords(const std::vector<ProgramRun>& runs)
{
    std::map<std::pair<std::string, std::string>, std::set<NodeId>> nodesOf;
    for (const ProgramRun& run : runs)
    {
        nodesOf[{run.name, (run.Failed() ? "FAILED: it " : "") + run.InWords()}].insert(run.node);
    }
    std::vector<std::string> lines;
    lines.reserve(nodesOf.size());
    for (const auto& [what, nodes] : nodesOf)
    {
        lines.push_back(fmt::format("{} on {} {}",
                                    what.first,
                                    NodesInWords({nodes.begin(), nodes.end()}),
                                    what.second));
    }
    return lines;
}

} // namespace

std::string
SummaryText(const Scenario& scenario,
            const Summary& summary,
            std::size_t width,
            const std::optional<EmulationRecord>& emulation)
{
    const std::string network = Section("Network", {NetworkInWords(scenario, summary)}, width);
    const std::string emulated =
        emulation ? Section("Packets", {PacketsInWords(*emulation)}, width) +
                        Section("Processes", ProgramsInWords(emulation->programs), width)
                  : "";
    if (!scenario.protocol.replicas)
    {
        return network + emulated + ChecksInWords(summary, false, width);
    }
    const Parameters& p = summary.parameters;
    const std::string protocol = fmt::format("{}; n = {}, Δ = {}, Γ = {}, k = {}",
                                             scenario.protocol.PairInWords(),
                                             p.n,
                                             Describe(p.delta),
                                             Describe(p.gamma),
                                             p.k);
    const std::string sent = fmt::format("{}, {}, {}B, by correct nodes",
                                         Counted(summary.messages, "message"),
                                         Counted(summary.words, "word"),
                                         WithPrefix(static_cast<double>(summary.bytes)));
    return Section("Outcome", OutcomeInWords(summary.outcome), width) +
           Section("Protocol", {protocol}, width) + network +
           Section("Committed", {CommitsInWords(summary)}, width) +
           Section("Latency", LatenciesInWords(summary), width) +
           Section("Backlog", BacklogInWords(summary.backlog), width) +
           Section("Sent", {sent}, width) + emulated +
           Section("Recovery", RecoveriesInWords(summary.recoveries), width) +
           Section("Rescue", RescueInWords(summary.rescue), width) +
           ChecksInWords(summary, false, width) + ChecksInWords(summary, true, width) +
           Hang("", ConclusionOf(summary).InWords(), width);
}

} // namespace ns3::fever
