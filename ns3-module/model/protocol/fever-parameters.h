#pragma once

#include "ns3/fever-time.h"

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <variant>

namespace ns3::fever
{

using NodeId = uint32_t;
using View = int64_t;

constexpr NodeId NO_NODE = std::numeric_limits<NodeId>::max();
/// Where every replica starts, and the view of the genesis block.
constexpr View NO_VIEW = -1;
/// Beyond any run, and low enough that view arithmetic cannot overflow.
constexpr View MAX_VIEW = View{1} << 62;

/// The most payload in a block. A frame gives its length in 32 bits, and may hold several.
constexpr uint64_t MAX_BLOCK_BYTES = 256 << 20;

/// The size of a batch's digest.
constexpr uint64_t DIGEST_BYTES = 32;

/// The bytes that a block needs for `count` transactions. See Parameters::batchTxs.
constexpr uint64_t
PayloadBytesOf(uint64_t count, uint64_t txSize, uint64_t batchTxs)
{
    return batchTxs == 0 ? count * txSize : (count + batchTxs - 1) / batchTxs * DIGEST_BYTES;
}

/// The value of a key that a pacemaker reads. See PacemakerKey.
using PacemakerValue = std::variant<bool, int64_t, double, Duration, std::string>;
using PacemakerValues = std::map<std::string, PacemakerValue>;

/// What every replica is told before it starts. The names are the paper's.
struct Parameters
{
    /// Sets n, and the thresholds that follow from it.
    explicit Parameters(uint32_t nodes = 4)
        : n(nodes),
          t((nodes - 1) / 3),
          quorum(n - t),
          weakQuorum(t + 1)
    {
    }

    uint32_t n;
    uint32_t t;          ///< The largest integer below n/3.
    uint32_t quorum;     ///< Signers of a QC.
    uint32_t weakQuorum; ///< Signers of a VC: enough to include a correct one.

    Duration delta = Duration::Secs(1);
    Duration gamma = Duration::Secs(5);
    View k = 3;
    /// Whether a leader still serves the turn that it has just left.
    bool finishTurn = true;
    /// δ*: how long Cogsworth and Naor-Keidar wait for one relay before they try the next.
    Duration retryDelay = Duration::Secs(2);
    /// Orders Naor-Keidar's relays. Without it they are the next leaders.
    std::optional<uint64_t> relaySeed;
    /// How often a Synchroniser repeats what has had no effect, if it does.
    std::optional<Duration> retransmit;

    uint32_t blockTxs = 400; ///< The most transactions in a block.
    uint32_t txSize = 512;   ///< Bytes.

    /// The pacemaker's keys that were given a value. Read one with KeyOf().
    std::shared_ptr<const PacemakerValues> keys;

    /// Whether a QC opens the next view with no message of the pacemaker, as in deployed systems.
    bool lean = false;
    /// What each view without a commit multiplies the view's timer by, and the timer's limit.
    double backoff = 1;
    std::optional<Duration> backoffCap;
    /// Whether leaders whose views failed are left out for a time. See Reputation.
    bool reputation = false;

    // What the pacemaker and the faults need to know of the core. CoreEntry explains both.
    uint32_t chain = 3;
    bool votesToNextLeader = false;

    /// If above 0, a block holds no transactions, but one digest for each batch of this many.
    uint32_t batchTxs = 0;
};

} // namespace ns3::fever
