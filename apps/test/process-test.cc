#include "support/process/reporting-child.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>

namespace ns3::fever
{
namespace
{

TEST(ChildProcess, TellsAReturnAnExitAThrowAndASignalApart)
{
    EXPECT_TRUE(ChildProcess({}, [] {}).Wait().Succeeded());
    EXPECT_EQ(ChildProcess({}, [] { _exit(7); }).Wait().exitStatus, 7);
    EXPECT_EQ(ChildProcess({}, [] { throw std::runtime_error(""); }).Wait().exitStatus, 1);
    const ProcessEnd killed = ChildProcess({}, [] { std::raise(SIGKILL); }).Wait();
    EXPECT_EQ(killed.signal, SIGKILL);
    EXPECT_FALSE(killed.Succeeded());
}

TEST(ChildProcess, GivesWholeReportsInOrderAndThenNone)
{
    const std::string overAPipeful(1 << 20, '\n');
    ReportingChild child({}, [&](const ReportingChild::Send& send) {
        send(overAPipeful);
        send("");
        send("last");
    });
    const ChildProcess sibling({}, [] { pause(); });
    EXPECT_TRUE(child.Receive() == overAPipeful);
    EXPECT_EQ(child.Receive(), "");
    EXPECT_EQ(child.Receive(), "last");
    EXPECT_EQ(child.Receive(), std::nullopt);
    EXPECT_TRUE(child.Wait().Succeeded());
}

TEST(ChildProcess, EndsWithItsOwner)
{
    pid_t id = 0;
    {
        ReportingChild child({}, [](const ReportingChild::Send& send) {
            send(std::to_string(getpid()));
            pause();
        });
        id = std::stoi(child.Receive().value_or(""));
        EXPECT_EQ(kill(id, 0), 0);
    }
    EXPECT_NE(kill(id, 0), 0);
}

} // namespace
} // namespace ns3::fever
