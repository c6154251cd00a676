// Each pacemaker's default Γ and its ℓ, against the table in doc/pacemakers.md.

#include "ns3/fever-catalogue.h"

#include <gtest/gtest.h>

namespace ns3::fever
{
namespace
{

TEST(Claims, EachPairHasItsDefaultGamma)
{
    // In Δ, for the cores basic, chained and two-chain.
    const std::map<std::string, std::array<uint32_t, 3>> table{{"fever", {8, 5, 4}},
                                                               {"fever-rescue", {8, 5, 4}},
                                                               {"timeout", {8, 4, 5}},
                                                               {"cogsworth", {12, 8, 8}},
                                                               {"naor-keidar", {12, 8, 8}},
                                                               {"lp22", {9, 5, 7}},
                                                               {"raresync", {10, 6, 9}},
                                                               {"basic-lumiere", {10, 6, 8}},
                                                               {"lumiere", {20, 12, 12}}};
    for (const std::string& name : Pacemakers().Names())
    {
        const auto gammaWith = [&name](const char* core) {
            return Pacemakers().Get(name).GammaInDeltas(Cores().Get(core));
        };
        const std::array found{gammaWith("basic"), gammaWith("chained"), gammaWith("two-chain")};
        EXPECT_EQ(found, table.at(name)) << name;
    }
}

/// In seconds, with n = 13 and so t = 4; f = 3, Δ = 1 s, Γ = 100 s, δ* = 7 s and Fever's k = 3.
double
BoundOf(const std::string& name,
        bool randomLeaders,
        std::optional<Duration> retransmit = std::nullopt)
{
    const PacemakerEntry& entry = Pacemakers().Get(name);
    Parameters p(13);
    p.gamma = Duration::Secs(100);
    p.retryDelay = Duration::Secs(7);
    p.retransmit = retransmit;
    const auto seed = randomLeaders ? std::optional<uint64_t>(1) : std::nullopt;
    return entry.ProgressBound(p, LeaderSchedule(p.n, seed, entry.roundsPerEpoch), 3).InSeconds();
}

TEST(Claims, EachPacemakerHasItsBound)
{
    // Under round-robin r = 3, or 4 in Lumiere. Under random leaders r = 6.
    const std::map<std::string, std::pair<int, int>> table{
        {"fever", {3 * (4 + 3) * 100, 3 * (6 + 3) * 100}},
        {"fever-rescue", {3 * (4 + 3) * 100, 3 * (6 + 3) * 100}},
        {"timeout", {5 * (200 + 3), 8 * (200 + 3)}},
        {"cogsworth", {5 * (100 + 2 * 4 * 7 + 5), 8 * (100 + 2 * 4 * 7 + 5)}},
        {"naor-keidar", {5 * (100 + 3 * 4 * 7 + 5), 8 * (100 + 3 * 4 * 7 + 5)}},
        {"lp22", {9 * 100 + 10, 12 * 100 + 10}},
        {"raresync", {9 * 100 + 4, 12 * 100 + 8}},
        {"basic-lumiere", {2 * 9 * 100 + 10, 2 * 12 * 100 + 10}},
        {"lumiere", {2 * (130 + 6) * 100 + 10, 2 * (130 + 8) * 100 + 10}}};
    for (const std::string& name : Pacemakers().Names())
    {
        EXPECT_EQ(BoundOf(name, false), table.at(name).first) << name;
        EXPECT_EQ(BoundOf(name, true), table.at(name).second) << name;
    }
    EXPECT_EQ(BoundOf("timeout", false, Duration::Secs(9)), 2 * (1015 + 9));
}

} // namespace
} // namespace ns3::fever
