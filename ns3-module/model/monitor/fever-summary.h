#pragma once

#include "ns3/fever-late-message.h"
#include "ns3/fever-parameters.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

enum class Status
{
    HELD,
    VIOLATED,
    NOT_APPLICABLE, ///< The run gave nothing to judge.
};

const char* NameOf(Status status);

/// Whether a check held, and a sentence that says why.
struct Verdict
{
    Status status = Status::HELD;
    GlobalTime time; ///< Of the first violation.
    std::string detail;

    static Verdict Held(std::string detail);
    static Verdict Violated(GlobalTime time, std::string detail);
    static Verdict NotApplicable(std::string detail);
};

/// The first violation of a guarantee.
struct Failure
{
    std::string check;
    GlobalTime time;
    std::string detail;
};

/// One assumption or guarantee, with its verdict.
struct Check
{
    std::string name;
    bool guarantee; ///< Otherwise an assumption.
    /// The assumptions without which a guarantee promises nothing.
    std::vector<std::string> needs;
    Verdict verdict;
    bool foreign = false; ///< Whether it belongs to another pacemaker than the run's.
};

/// What followed one GST, up to the next window or the end of the run.
struct Recovery
{
    GlobalTime gst;
    Duration interval; ///< How long the network then stayed synchronous.
    std::optional<Duration> gap;
    std::optional<Duration> latency; ///< To the first QC of a correct leader.
    std::optional<Duration>
        commitLatency; ///< To the first block that no correct node had committed.

    // Counted up to that QC, so they mean nothing without one.
    uint64_t words = 0;             ///< From GST + Δ.
    uint64_t wordsAfter2Delta = 0;  ///< After GST + 2Δ.
    uint64_t pacemakerMessages = 0; ///< After GST + 2Δ.

    // Lemma 5.
    bool bounded = true;        ///< Whether the pacemaker claims it; if not, ignore the bounds.
    uint32_t faultyLeaders = 0; ///< f*
    Duration latencyBound;      ///< k(f* + 3)Γ
    uint64_t wordBound = 0;     ///< 2(f* + 3)n

    /// Whether the chain went on committing under the windows, so that it had nothing to recover
    /// from.
    bool keptGoing = false;
    /// Until every correct node has all blocks from before the GST, and is within Δ of the rest.
    std::optional<Duration> catchUp{};
};

/**
 * The one that waited longest for a QC; null if there are none. One that no QC ended is slower than
 * any that a QC did end, and its wait includes those of the next, up to the next QC.
 */
const Recovery* SlowestRecovery(const std::vector<Recovery>& recoveries);

/// The median, the 99th percentile and the greatest of some times.
struct Percentiles
{
    Duration p50;
    Duration p99;
    Duration max;
};

/// From a transaction's arrival to its first commit at any correct node.
struct TransactionLatency
{
    Duration mean;
    Duration p50;
    Duration p99;
    Duration max;
};

/// The transactions that arrived and were not committed. No latency counts them.
struct Backlog
{
    Int128 transactions = 0;
    std::optional<Duration> oldest; ///< How long the oldest has waited.
    /// Whether the latencies look better for leaving them out.
    bool flattersLatency = false;
};

/// The height of the correct nodes that have committed least.
struct LowestHeight
{
    uint64_t height = 0;
    NodeId node = 0; ///< The first that has it.
};

/// What the rescue of `fever-rescue` did.
struct RescueFigures
{
    std::optional<GlobalTime> firstHalt; ///< Of a correct node.
    uint64_t rescues = 0;                ///< Rescue certificates that correct nodes acted on.
    Duration bound;
    std::optional<Duration> longestWait; ///< For a correct leader's QC, while that bound applied.
};

enum class ChainState
{
    LIVE,
    STALLED,
    OVERLOADED,
    LAGGING,
    UNDECIDED, ///< The run ends too soon to tell.
};

inline constexpr std::array<ChainState, 5> CHAIN_STATES{ChainState::LIVE,
                                                        ChainState::STALLED,
                                                        ChainState::OVERLOADED,
                                                        ChainState::LAGGING,
                                                        ChainState::UNDECIDED};

const char* NameOf(ChainState state);

/// The state of the chain at the end of a run.
struct ChainOutcome
{
    ChainState state = ChainState::UNDECIDED;
    std::string cause{};
    std::string remedy{}; ///< Empty if it is live.
    /// If it is undecided: a duration of the run that should decide it.
    std::optional<Duration> durationNeeded{};
};

/// The figures and verdicts of a run. doc/output.md defines each.
struct Summary
{
    Parameters parameters;
    std::vector<NodeId> faulty;
    Duration duration;
    Duration skipped; ///< The part of it that was passed in closed form.

    uint64_t qcs = 0;
    uint64_t commits = 0;
    uint64_t transactions = 0;
    std::optional<Percentiles> commitLatency; ///< A block's, from its proposal.
    uint64_t messages = 0;
    uint64_t words = 0;
    uint64_t bytes = 0;
    std::optional<Duration> maxDelay;
    std::optional<Duration> maxGap;
    std::optional<Duration> maxWait; ///< For a correct leader's QC, with no window open.
    Duration progressBound;          ///< ℓ, which bounds that wait.
    std::vector<Recovery> recoveries;
    std::vector<Check> checks;

    ChainOutcome outcome{};
    std::optional<TransactionLatency> txLatency{};
    std::optional<Backlog> backlog{}; ///< Null if there are always enough transactions.
    Duration longestStall{}; ///< Without a new commit, windows and the run's ends included.
    GlobalTime longestStallFrom{};
    std::optional<GlobalTime> lastCommit{};
    std::optional<LowestHeight> lowestHeight{}; ///< Null if no node is correct.
    /// If Δ was missed: the first message that missed it, and the one that missed it by most.
    std::vector<LateMessage> lateMessages{};
    uint64_t turnsJudged = 0;              ///< By Lemma 4.
    std::optional<RescueFigures> rescue{}; ///< Null if the pacemaker has none.
    /// The percentiles of a transaction's latency, from 0 to 100; empty if `txLatency` is null.
    std::vector<Duration> txPercentiles{};

    /// Committed transactions a second.
    double Throughput() const;
    /// Throws std::out_of_range if there is no such check.
    const Verdict& VerdictOf(const std::string& name) const;
    std::vector<std::string> BrokenAssumptions() const;
    /// The violated assumptions among those that `check` needs.
    std::vector<std::string> Excuses(const Check& check) const;
    /// Whether a guarantee was violated although its assumptions held.
    bool HasCounterexample() const;
};

} // namespace ns3::fever
