// What a program gets when it adds a pacemaker, or a key, to the catalogues.

#include "program.h"
#include "recorded-run.h"
#include "support/process/reporting-child.h"

#include "ns3/fever-catalogue.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;
using testing::Not;

using OwnPacemaker = Program;

TEST_F(OwnPacemaker, GetsEveryCommand)
{
    Write("own.toml", R"(
        duration = "30s"
        protocol = {pacemaker = "broadcast", core = "basic", nodes = 4}
        network = {delay = "50ms", transport = "message", bandwidth = "unlimited"}
        window = [{kind = "blackout", start = "0s", duration = "1s"}]
        sweep = {"protocol.pacemaker" = ["broadcast", "fever"]})");
    EXPECT_EQ(Shell("fever run own.toml"), 2);

    // The first view takes seven delays from GST.
    ASSERT_EQ(Shell("fever-broadcast run own.toml --out run"), 0) << err;
    const auto summary = nlohmann::json::parse(Read("run/summary.json"));
    EXPECT_NEAR(summary["recoveries"][0]["latency"].get<double>(), 0.35, 1e-6);
    EXPECT_TRUE(summary["recoveries"][0]["latency_bound"].is_null());
    EXPECT_TRUE(summary["recoveries"][0]["word_bound"].is_null());
    EXPECT_EQ(summary["progress_bound"], 2 * (10 + 3));
    EXPECT_EQ(summary["checks"]["progress"]["status"], "held");

    ASSERT_EQ(Shell("fever-broadcast sweep own.toml --out sweep"), 0) << err;
    EXPECT_THAT(Read("sweep/runs.csv"), HasSubstr("broadcast"));

    // With Γ = 10Δ, and no retransmission, a blackout that drops the first wishes is fatal.
    ASSERT_EQ(Shell("fever-broadcast bisect own.toml --set window.0.messages=drop --json "
                    "--vary window.0.duration --from 1s --to 60s"),
              0)
        << err;
    EXPECT_NEAR(nlohmann::json::parse(out)["first_bad"].get<double>(), 10, 0.2);

    EXPECT_EQ(Shell("fever-broadcast explore --set protocol.pacemaker=broadcast --runs 100"), 0)
        << out << err;
}

TEST_F(OwnPacemaker, HasAKeyOfItsOwn)
{
    Write("own.toml", R"(
        duration = "45s"
        protocol = {pacemaker = "broadcast", core = "basic", nodes = 4, patience = 3}
        network = {delay = "50ms", transport = "message", bandwidth = "unlimited"}
        window = [{kind = "blackout", start = "0s", duration = "1s", messages = "drop"}]
        sweep = {"protocol.patience" = [1, 2]})");

    // The first view is lost. After 3Γ = 30 s the wishes take one delay, and a view seven.
    ASSERT_EQ(Shell("fever-broadcast run own.toml --out run"), 0) << err;
    const auto summary = nlohmann::json::parse(Read("run/summary.json"));
    EXPECT_NEAR(summary["recoveries"][0]["latency"].get<double>(), 30 + 8 * 0.05 - 1, 1e-6);
    EXPECT_EQ(summary["progress_bound"], 2 * (30 + 3));
    EXPECT_THAT(Read("run/scenario.toml"), HasSubstr("patience = 3"));

    ASSERT_EQ(Shell("fever-broadcast sweep own.toml --out sweep"), 0) << err;
    EXPECT_THAT(Read("sweep/runs.csv"), HasSubstr("protocol.patience"));

    EXPECT_EQ(Shell("fever-broadcast run own.toml --set protocol.patience=0"), 2);
    EXPECT_THAT(err, HasSubstr("protocol.patience"));

    ASSERT_EQ(Shell("fever-broadcast run own.toml --set protocol.pacemaker=fever --out other"), 0);
    EXPECT_THAT(err, HasSubstr("protocol.patience: this has no effect under fever"));
    EXPECT_THAT(Read("other/scenario.toml"), Not(HasSubstr("patience")));
}

/// The stored form of a scenario under a pacemaker that reads a number of this name, or the error.
std::string
StoredWithNumberKey(const std::string& name, const std::string& text)
{
    // In a process of its own, so that no other test finds the key in the catalogue.
    ReportingChild child({}, [&](const ReportingChild::Send& send) {
        PacemakerKeys().Add(name, PacemakerKey::Number(1.5, 1, 4));
        PacemakerEntry entry = Pacemakers().Get("timeout");
        entry.settings.push_back(name);
        Pacemakers().Add("own", entry);
        try
        {
            send(WriteScenario(ScenarioFrom("[protocol]\npacemaker = 'own'\n" + text)));
        }
        catch (const std::exception& error)
        {
            send(error.what());
        }
    });
    return child.Receive().value_or("");
}

TEST(OwnKey, ANumberIsStoredWithItsDefaultOrCheckedAgainstItsRange)
{
    EXPECT_THAT(StoredWithNumberKey("growth", ""), HasSubstr("growth = 1.5\n"));
    EXPECT_THAT(StoredWithNumberKey("growth", "growth = 2"), HasSubstr("growth = 2\n"));
    EXPECT_THAT(StoredWithNumberKey("growth", "growth = 4.5"),
                HasSubstr("line 3: protocol.growth"));
    EXPECT_THAT(StoredWithNumberKey("growth", "grwoth = 2"), HasSubstr("did you mean 'growth'"));
}

TEST(OwnKey, ANameThatIsTakenOrIsNoBareKeyIsRefused)
{
    EXPECT_THAT(StoredWithNumberKey("crypto", ""), HasSubstr("'crypto' twice"));
    EXPECT_THAT(StoredWithNumberKey("a.b", ""), HasSubstr("lower-case letters"));
}

} // namespace
} // namespace ns3::fever
