// Breaks the protocols on purpose, and prints as CSV how soon `explore` catches each. It fails
// unless each is caught, and its shrunk scenario fails again but passes with the sound protocol.
//
//   fever-broken-protocols [SEEDS [DIR]]    DIR is made, and gets each first shrunk scenario
//
// With no arguments it is a quick test, from one seed.

#include "explore/explore.h"
#include "explore/judge-apart.h"
#include "run/simulation.h"
#include "scenario/scenario-file.h"
#include "support/files/output-file.h"
#include "support/tables/csv.h"

#include "ns3/fever-basic-hotstuff.h"
#include "ns3/fever-catalogue.h"
#include "ns3/fever-chained-hotstuff.h"
#include "ns3/fever-jolteon.h"
#include "ns3/fever-rescue.h"
#include "ns3/fever-two-chain-hotstuff.h"

#include <fmt/format.h>
#include <sys/times.h>
#include <unistd.h>

#include <iostream>

namespace ns3::fever
{
namespace
{

template <typename Sound>
struct NoLock : Sound
{
    using Sound::Sound;

    bool IsSafe(const Block& /*block*/) const override
    {
        return true;
    }
};

template <typename Sound>
struct VotesTwice : Sound
{
    using Sound::Sound;

    bool HasVoted(const Statement& /*vote*/) const override
    {
        return false;
    }
};

template <typename Sound>
struct ForgetsLastVote : Sound
{
    using Sound::Sound;

    void Restore(const CoreState& saved, const std::vector<BlockPtr>& blocks) override
    {
        CoreState state = saved;
        state.lastVote = {};
        Sound::Restore(state, blocks);
    }
};

struct ForgetsBlocks : ChainedHotStuff
{
    using ChainedHotStuff::ChainedHotStuff;

    void Restore(const CoreState& saved, const std::vector<BlockPtr>& /*blocks*/) override
    {
        ChainedHotStuff::Restore(saved, {});
    }
};

/// It never catches up if blocks are large.
struct SmallRepliesOnly : ChainedHotStuff
{
    using ChainedHotStuff::ChainedHotStuff;

    void OnMessage(NodeId from, const Message& message) override
    {
        if (message.type != MessageType::BLOCKS || message.payloadBytes < 500'000)
        {
            ChainedHotStuff::OnMessage(from, message);
        }
    }
};

struct AnyThreeChain : ChainedHotStuff
{
    using ChainedHotStuff::ChainedHotStuff;

    void ApplyCommitRule(const Block& certified) override
    {
        if (const BlockPtr parent = m_store.Find(certified.Parent()))
        {
            m_store.Commit(parent->Parent());
        }
    }
};

template <typename Sound>
struct AnyTwoChain : Sound
{
    using Sound::Sound;

    void ApplyCommitRule(const Block& certified) override
    {
        this->m_store.Commit(certified.Parent());
    }
};

struct NoWait : TwoChainHotStuff
{
    using TwoChainHotStuff::TwoChainHotStuff;

    bool KnowsEveryLock(View /*view*/) const override
    {
        return true;
    }
};

/// A replica's parts share its one copy of the parameters.
Parameters&
ParametersOf(Context& context)
{
    return const_cast<Parameters&>(context.GetIdentity().parameters);
}

template <typename Sound>
struct SmallQuorum : Sound
{
    explicit SmallQuorum(Context& context)
        : Sound(context)
    {
        --ParametersOf(context).quorum;
    }
};

struct SmallVc : FeverPacemaker
{
    explicit SmallVc(Context& context)
        : FeverPacemaker(context)
    {
        --ParametersOf(context).weakQuorum;
    }
};

struct ViewOnlyByClock : FeverPacemaker
{
    using FeverPacemaker::FeverPacemaker;

    void OnTimer(TimerId timer) override
    {
        byClock = true;
        FeverPacemaker::OnTimer(timer);
        byClock = false;
    }

    void SendView(View view) override
    {
        if (byClock)
        {
            FeverPacemaker::SendView(view);
        }
    }

    bool byClock = false;
};

struct ForgetsJumps : FeverPacemaker
{
    using FeverPacemaker::FeverPacemaker;

    void Resume(const PacemakerState& /*saved*/) override
    {
        Start();
    }
};

/// Any QC puts the rescue off, whoever formed it.
struct TrustsOneLeader : RescuePacemaker
{
    using RescuePacemaker::RescuePacemaker;

    void CountLeader(NodeId /*leader*/) override
    {
        Reassure();
    }
};

/// It says only once that it has halted.
struct HaltsOnce : RescuePacemaker
{
    using RescuePacemaker::RescuePacemaker;

    void OnTimer(TimerId timer) override
    {
        if (Save().value_or(PacemakerState{}).numbers.at(1) == 0)
        {
            RescuePacemaker::OnTimer(timer);
        }
    }

    std::optional<Duration> IdlePeriod() const override
    {
        return std::nullopt;
    }
};

/// Signatures cover all of a statement but its view.
class ViewBlindScheme : public SignatureScheme
{
  public:
    ViewBlindScheme(uint32_t n, uint64_t seed)
        : m_sound(MakeThresholdScheme(n, seed))
    {
    }

    Signature Sign(NodeId signer, const Statement& statement) const override
    {
        return m_sound->Sign(signer, Blind(statement));
    }

    bool Verify(const Statement& statement, const Signature& signature) const override
    {
        return m_sound->Verify(Blind(statement), signature);
    }

    bool Verify(const Certificate& certificate, uint32_t m) const override
    {
        return m_sound->Verify({Blind(certificate.statement), certificate.signatures}, m);
    }

  private:
    std::vector<Signature> Aggregate(const Statement& statement,
                                     std::vector<Signature> signatures) const override
    {
        const auto m = static_cast<uint32_t>(signatures.size());
        return m_sound->Combine(Blind(statement), signatures, m)->signatures;
    }

    static Statement Blind(Statement statement)
    {
        statement.view = 0;
        return statement;
    }

    std::shared_ptr<SignatureScheme> m_sound;
};

struct Breakage
{
    std::string flaw;
    std::string core;
    /// Adds a part named "broken" to a catalogue, and returns the key that chooses it.
    std::string (*add)(const std::string& core);
    /// It takes thousands of runs, so the quick test leaves it out.
    bool rare = false;
    /// Each failing run is long, so the quick test does not shrink it.
    bool slow = false;
    std::string pacemaker = "fever";
};

template <typename Broken>
std::string
BreakCore(const std::string& core)
{
    CoreEntry entry = Cores().Get(core);
    entry.make = [](Context& context) { return std::make_unique<Broken>(context); };
    Cores().Add("broken", entry);
    return "protocol.core";
}

template <typename Broken>
std::string
BreakPacemaker(const std::string& /*core*/)
{
    PacemakerEntry entry =
        Pacemakers().Get(std::is_base_of_v<RescuePacemaker, Broken> ? "fever-rescue" : "fever");
    entry.make = [](Context& context) { return std::make_unique<Broken>(context); };
    Pacemakers().Add("broken", entry);
    return "protocol.pacemaker";
}

std::string
BreakScheme(const std::string& /*core*/)
{
    SignatureSchemes().Add("broken", [](uint32_t n, uint64_t seed) {
        return std::make_shared<ViewBlindScheme>(n, seed);
    });
    return "protocol.crypto";
}

const std::vector<Breakage> BREAKAGES{
    {"no-lock", "chained", BreakCore<NoLock<ChainedHotStuff>>},
    {"no-lock", "two-chain", BreakCore<NoLock<TwoChainHotStuff>>},
    {"no-lock", "basic", BreakCore<NoLock<BasicHotStuff>>},
    {"commit-across-skipped-views", "chained", BreakCore<AnyThreeChain>},
    {"commit-across-skipped-views", "two-chain", BreakCore<AnyTwoChain<TwoChainHotStuff>>},
    {"quorum-one-short", "chained", BreakCore<SmallQuorum<ChainedHotStuff>>},
    {"quorum-one-short", "two-chain", BreakCore<SmallQuorum<TwoChainHotStuff>>},
    {"quorum-one-short", "basic", BreakCore<SmallQuorum<BasicHotStuff>>},
    {"votes-twice", "chained", BreakCore<VotesTwice<ChainedHotStuff>>},
    {"votes-twice", "two-chain", BreakCore<VotesTwice<TwoChainHotStuff>>},
    {"leader-does-not-wait", "two-chain", BreakCore<NoWait>, true},
    {"refuses-large-replies", "chained", BreakCore<SmallRepliesOnly>, false, true},
    {"vc-from-t-signers", "chained", BreakPacemaker<SmallVc>},
    {"no-view-on-entry-by-certificate", "chained", BreakPacemaker<ViewOnlyByClock>},
    {"view-unverified", "chained", BreakScheme},
    {"forgets-last-vote", "chained", BreakCore<ForgetsLastVote<ChainedHotStuff>>},
    {"forgets-last-vote", "two-chain", BreakCore<ForgetsLastVote<TwoChainHotStuff>>},
    {"forgets-blocks", "chained", BreakCore<ForgetsBlocks>},
    {"forgets-clock-jumps", "chained", BreakPacemaker<ForgetsJumps>},
    {"rescue-trusts-one-leader",
     "chained",
     BreakPacemaker<TrustsOneLeader>,
     false,
     false,
     "fever-rescue"},
    {"rescue-halts-once", "chained", BreakPacemaker<HaltsOnce>, false, false, "fever-rescue"},
    {"ignores-the-tc", "jolteon", BreakCore<NoLock<Jolteon>>, false, false, "timeout"},
    {"commit-across-skipped-views",
     "jolteon",
     BreakCore<AnyTwoChain<Jolteon>>,
     true,
     false,
     "timeout"},
    {"votes-twice", "jolteon", BreakCore<VotesTwice<Jolteon>>, false, false, "timeout"},
};

/// About a minute of one core.
constexpr uint64_t MOST_RUNS = 10'000;

/// Of this process and its finished workers.
double
ProcessorSeconds()
{
    tms used{};
    times(&used);
    return static_cast<double>(used.tms_utime + used.tms_stime + used.tms_cutime +
                               used.tms_cstime) /
           static_cast<double>(sysconf(_SC_CLK_TCK));
}

/// Whether the scenario fails as it says, under `run` too, and only because of the broken part.
bool
IsConvincing(const Finding& finding, const Breakage& breakage)
{
    const std::optional<Failure> again = JudgeApart({finding.scenario}).failure;
    Scenario sound = finding.scenario;
    sound.protocol.pacemaker = breakage.pacemaker;
    sound.protocol.core = breakage.core;
    sound.protocol.crypto = "threshold";
    return Simulate(finding.scenario).HasCounterexample() && again &&
           again->check == finding.failure.check && again->check != "crash" &&
           again->time == finding.failure.time && !JudgeApart({sound}).failure;
}

bool
Hunt(const Breakage& breakage, int seed, bool thorough, const char* folder)
{
    ScenarioSource source = ScenarioSource::FromText("seed = " + std::to_string(seed));
    source.Set("protocol.pacemaker=" + breakage.pacemaker).Set("protocol.core=" + breakage.core);
    source.Set(breakage.add(breakage.core) + "=broken");

    const double start = ProcessorSeconds();
    ExploreOptions options{MOST_RUNS, 1, 1};
    options.shrink = thorough || !breakage.slow;
    const Exploration search = Explore(ScenarioSpace(source), options);
    const double took = ProcessorSeconds() - start;
    const auto printRow = [&](const std::vector<std::string>& found) {
        std::vector<std::string> row{breakage.flaw,
                                     breakage.core,
                                     std::to_string(seed),
                                     std::to_string(search.runs)};
        row.insert(row.end(), found.begin(), found.end());
        row.push_back(fmt::format("{:.1f}", took));
        std::cout << CsvLine(row) << std::flush;
    };
    if (search.findings.empty())
    {
        printRow({"not caught", "", "", ""});
        return false;
    }
    const Finding& finding = search.findings[0];
    const Scenario& shrunk = finding.scenario;
    printRow({finding.failure.check,
              std::to_string(shrunk.protocol.nodes),
              std::to_string(shrunk.faults.size()),
              std::to_string(shrunk.windows.size())});
    if (folder != nullptr && seed == 1)
    {
        WriteWholeFile(std::filesystem::path(folder) /
                           (breakage.flaw + "-" + breakage.core + ".toml"),
                       "# " + finding.failure.detail + "\n" + WriteScenario(shrunk));
    }
    if (!IsConvincing(finding, breakage))
    {
        std::cerr << "this does not show " << breakage.flaw << ":\n" << WriteScenario(shrunk);
        return false;
    }
    return true;
}

bool
HuntAll(int seeds, bool thorough, const char* folder)
{
    if (folder != nullptr)
    {
        std::filesystem::create_directories(folder);
    }
    std::cout << "flaw,core,seed,runs,check,nodes,faults,windows,cpu_seconds\n";
    bool allCaught = true;
    for (const Breakage& breakage : BREAKAGES)
    {
        for (int seed = 1; seed <= seeds && (thorough || !breakage.rare); ++seed)
        {
            allCaught = Hunt(breakage, seed, thorough, folder) && allCaught;
        }
    }
    return allCaught;
}

} // namespace
} // namespace ns3::fever

int
main(int argc, char* argv[])
{
    using namespace ns3::fever;
    const int seeds = argc > 1 ? std::atoi(argv[1]) : 1;
    if (seeds < 1 || argc > 3)
    {
        std::cerr << "usage: fever-broken-protocols [SEEDS [DIR]]\n";
        return 2;
    }
    try
    {
        const bool allCaught = HuntAll(seeds, argc > 1, argc > 2 ? argv[2] : nullptr);
        return allCaught ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    catch (const std::exception& error)
    {
        std::cerr << "fever-broken-protocols: " << error.what() << "\n";
        return EXIT_FAILURE;
    }
}
