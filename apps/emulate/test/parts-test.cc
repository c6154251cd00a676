// The parts of an emulation that need no namespace.

#include "emulate/emulation-plan.h"
#include "emulate/judge/real-time-check.h"
#include "emulate/network/arrival-board.h"
#include "emulate/network/ip-packet.h"
#include "emulate/programs/program-check.h"
#include "emulate/programs/program-clock.h"
#include "emulate/replica/replica-store.h"
#include "emulate/replica/state-bytes.h"
#include "scenario/scenario-file.h"
#include "support/input-error.h"
#include "support/process/child-process.h"
#include "test/program.h"

#include <gmock/gmock.h>

#include <csignal>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::HasSubstr;

Scenario
ForEmulation(const std::string& text)
{
    ScenarioSource source = ScenarioSource::FromText(text, "a.toml");
    source.emulated = true;
    Scenario scenario = ReadScenario(source);
    CheckPrograms(scenario);
    return scenario;
}

GlobalTime
AtSecond(int seconds)
{
    return GlobalTime::At(Duration::Secs(seconds));
}

TEST(EmulatedScenario, RefusesWhatCannotBeEmulatedByItsKey)
{
    const std::string alone = "protocol = {nodes = 2, replicas = false}\n";
    const std::string ping = "process = [{name = 'a', command = ['true']}]\n";
    const auto process = [](const std::string& keys) { return "process = [{" + keys + "}]"; };
    for (const auto& [text, complaint] : std::vector<std::pair<std::string, std::string>>{
             {"duration = '25h'", "duration: an emulation runs in real time"},
             {"protocol.nodes = 513", "protocol.nodes: an emulation takes at most 512"},
             {"protocol.nodes = 3", "protocol.nodes"},
             {"capture.flow_monitor = true", "capture.flow_monitor"},
             {"network.tcp.delayed_ack = '5ms'", "delayed_ack: Linux's delay before an ACK"},
             {"network.tcp.retries = 256", "retries: Linux takes at most 255"},
             {alone, "protocol.replicas: nothing would run"},
             {alone + ping + "fault = [{nodes = [0]}]", "a fault acts on a replica"},
             {alone + ping + "window = [{kind = 'blackout', duration = '1s', types = ['vote']}]",
              "window.0.types: this selects replicas' messages"},
             {process("name = '../a', command = ['true']"), "process.0.name"},
             {process("command = ['true']"), "name"},
             {process("name = 'a', command = 'true'"), "not run by a shell"},
             {process("name = 'a', command = ['echo', 1.10]"), "process.0.command.1"},
             {process("name = 'a', command = ['echo', '{address.-1}']"), "names no node"},
             {process("name = 'a', command = []"), "process.0.command"},
             {process("name = 'a', command = ['ping {address}']"), "a string of its own"},
             {process("name = 'a', command = ['no-such-program']"), "there is no program"},
             {process("name = 'a', command = ['true', '{adress}']"), "did you mean '{address}'?"},
             {process("name = 'a', command = ['true', '{address.16}']"), "from 0 to 15"},
             {process("name = 'a', command = ['true'], nodes = []"), "would start nothing"},
             {process("name = 'a', command = ['true'], directory = '/no/such'"), "does not exist"},
             {process(
                  "name = 'a', command = ['true']}, {name = 'a', nodes = [3], command = ['true']"),
              "node 3 has two processes named 'a'"}})
    {
        EXPECT_THAT([&text = text] { ForEmulation(text); },
                    testing::ThrowsMessage<InputError>(HasSubstr(complaint)))
            << text;
    }
}

TEST(EmulatedScenario, WarnsOfWhatItLeavesOut)
{
    const std::string ping = "process = [{name = 'a', command = ['true']}]\n";
    for (const auto& [text, warning] : std::vector<std::pair<std::string, std::string>>{
             {"cpu.verify = '1ms'", "cpu: an emulation ignores this"},
             {"network.transport = 'message'", "network.transport: an emulation ignores this"},
             {"duration = '2h'", "this one will take"},
             {"network.delay = '1ms'", "adds about 0.1 ms"},
             {"ns3.'TcpSocket::InitialCwnd' = 5", "this has no effect"},
             {"fault = [{count = 1, pick = 'next-leaders', start = '5s'}]", "picked by simulating"},
             {ping + "window = [{kind = 'blackout', duration = '1s', views = [1, 2]}]",
              "not on any [[process]]"},
             {ping + "protocol = {replicas = false, core = 'basic'}", "core: this has no effect"},
             {"clocks.offset = '5ms'\nprocess = [{name = 'a', command = ['sh', '-c', 'ping -c1 "
              "{address}']}]",
              "give it -U"},
             {ping + "restart = [{nodes = [2], at = '0s', down = '1h'}]", "node 2 is down from"},
             {ping + "clocks.event = [{nodes = [0], at = '1s', step = '1s'}]", "'true' "}})
    {
        EXPECT_THAT(ForEmulation(text).warnings, Contains(HasSubstr(warning))) << text;
    }
    EXPECT_THAT(ForEmulation(ping).warnings, testing::IsEmpty());
}

TEST(EmulatedScenario, ReadsBackAsItWasWritten)
{
    const Scenario scenario = ForEmulation(R"(
        protocol = {nodes = 2, replicas = false}
        process = [{name = "a", start = "1s", command = ["echo", "two\nlines", "{{x}} \"{node}\"", "5"]}])");
    const Scenario again = ForEmulation(WriteScenario(scenario));
    EXPECT_EQ(WriteScenario(again), WriteScenario(scenario));
    EXPECT_THAT(again.warnings, testing::IsEmpty());
    EXPECT_THAT(again.processes.at(0).CommandOf(1, 2, ""),
                testing::ElementsAre("echo", "two\nlines", "{x} \"1\"", "5"));
    EXPECT_EQ(DottedAddressOf(255), "10.0.1.0");
}

TEST(EmulationPlan, CutsEachNodesTimeIntoLives)
{
    const Scenario scenario = ForEmulation(R"(
        duration = "10s"
        protocol.nodes = 4
        restart = [{nodes = [0], at = "0s", down = "2s", loses = "disk"},
                   {nodes = [0], at = "5s", down = "0s"}, {nodes = [0], at = "8s", down = "2s"}])");
    const std::vector<Life> lives = EmulationPlan{scenario}.Lives();
    ASSERT_EQ(lives.size(), 2 + 3);
    EXPECT_EQ(std::tuple(lives[0].number, lives[0].from, lives[0].until, lives[0].emptyDisk),
              std::tuple(0U, AtSecond(2), AtSecond(5), true));
    EXPECT_EQ(std::tuple(lives[1].number, lives[1].from, lives[1].until, lives[1].emptyDisk),
              std::tuple(1U, AtSecond(5), AtSecond(8), false));
    EXPECT_EQ(std::tuple(lives[2].node, lives[2].from, lives[2].until),
              std::tuple(1U, AtSecond(0), AtSecond(10)));
}

TEST(ProgramClock, IsTheNodesWhenTheProgramStarts)
{
    const auto clock = CreateObject<NodeClock>();
    clock->SetOffset(Seconds(3));
    clock->SetDrift(50e-6);
    clock->AddTimeOfDayStep(AtSecond(4), Duration::Secs(1));
    EXPECT_EQ(ProgramClockAt(*clock, AtSecond(10)).ForFaketime(), "-1.9995 x1.000050000000000");
}

TEST(RealTime, HoldsUpToOneLagInAHundredOverTheLimitAndNoneOverTenTimesIt)
{
    const Duration limit = Duration::Millis(2);
    const Duration tick = Duration::Nanos(1);
    const LagMeter none(limit);
    LagMeter meter(limit);
    for (int i = 0; i < 99; ++i)
    {
        meter.Add(AtSecond(1), limit / 2);
    }
    meter.Add(AtSecond(5), 10 * limit);
    EXPECT_EQ(JudgeRealTime(meter, none, 0).status, Status::HELD);
    EXPECT_EQ(JudgeRealTime(meter, none, 1).status, Status::VIOLATED);

    LagMeter paused = meter;
    paused.AddPause(AtSecond(7), 10 * limit + tick);
    EXPECT_EQ(JudgeRealTime(paused, none, 0).time, AtSecond(7));
    meter.Add(AtSecond(6), limit + tick);
    EXPECT_EQ(JudgeRealTime(none, meter, 0).status, Status::VIOLATED);
    EXPECT_EQ(JudgeRealTime(none, meter, 0).time, AtSecond(5));

    EXPECT_EQ(LagLimitOf(ForEmulation("network.delay = '50ms'")), Duration::Millis(5));
    EXPECT_EQ(LagLimitOf(ForEmulation("network.delay = '10ms'")), limit);
}

TEST(RealTime, ExcusesBoundsOnTimeAndNeverAFork)
{
    const Verdict failed = Verdict::Violated({}, "");
    for (const auto& [check, excused] :
         {std::pair{Check{"progress", true, {"delay_bound"}, failed}, true},
          std::pair{Check{"agreement", true, {}, failed}, false}})
    {
        Summary summary;
        summary.checks = {{"delay_bound", false, {}, Verdict::Held("")}, check};
        AddRealTimeCheck(failed, summary);
        EXPECT_EQ(summary.HasCounterexample(), !excused);
    }
}

TEST(IpPacket, GivesItsNodesAndPortsAndGetsItsChecksum)
{
    std::vector<uint8_t> packet{0x45, 0, 0,  45, 0, 0, 0x40, 0, 64, 6,
                                0,    0, 10, 0,  0, 1, 10,   0, 0,  4};
    packet.insert(packet.end(), {0x80, 0, 0x1c, 0xb6, 0, 0, 1, 0, 0, 0, 0, 0, 0x50, 0x10});
    packet.resize(45);
    const PacketRoute route = RouteOf(packet, 4).value_or(PacketRoute{});
    EXPECT_EQ(std::tuple(route.from, route.to, route.fromPort, route.toPort),
              std::tuple(0, 3, 32768, 7350));
    EXPECT_EQ(std::tuple(route.opens, route.sequence, route.dataBytes), std::tuple(false, 256, 5));
    EXPECT_EQ(RouteOf(packet, 3).value_or(route).to, NO_NODE);
    // 4500 + 002d + 4000 + 4006 + 0a00 + 0001 + 0a00 + 0004 = d938, whose complement is 26c7.
    MendChecksum(packet);
    EXPECT_EQ(packet[10] << 8 | packet[11], 0x26c7);
    EXPECT_FALSE(RouteOf(std::span(packet).first(23), 4));
    packet[0] = 0x60;
    EXPECT_FALSE(RouteOf(packet, 4));
}

TEST(ArrivalBoard, KeepsTheOldestUnreadBytesThatAreInOrder)
{
    StreamFollower stream;
    const uint32_t first = UINT32_MAX - 14; // It wraps round in the second packet.
    const auto data = [first](uint32_t offset) {
        return PacketRoute{0, 1, 5, 7350, false, first + offset, 10};
    };
    EXPECT_FALSE(stream.Advances({0, 1, 5, 7350, true, first - 1}));
    EXPECT_TRUE(stream.Advances(data(0)));
    EXPECT_FALSE(stream.Advances(data(20)));
    EXPECT_TRUE(stream.Advances(data(10)));
    EXPECT_FALSE(stream.Advances(data(20)));
    EXPECT_TRUE(stream.Advances(data(30)));

    ArrivalBoard board(2);
    board.Note(0, 1, AtSecond(1));
    board.Note(0, 1, AtSecond(2));
    EXPECT_EQ(board.TakeOldest(1, 0), std::nullopt);
    EXPECT_EQ(board.TakeOldest(0, 1), AtSecond(1));
    EXPECT_EQ(board.TakeOldest(0, 1), std::nullopt);
}

TEST(ReplicaState, ReadsBackFromItsBytesOrIsRefused)
{
    const BlockPtr block = MakeBlock({7, GenesisQc(), 3, 100, 42});
    const auto qc = std::make_shared<const Certificate>(Certificate{block->Vote(), {{2, 1, {9}}}});
    const DurableState state{
        {block->Vote(StatementKind::PREPARE), block->Vote(), 6, qc, block->Id()},
        {8, -Duration::Years(1000), {-1, 5}, {nullptr, qc}, Seal({MessageType::QC, 4})}};
    std::vector<uint8_t> bytes = BytesOfState(state);
    const auto [core, pacemaker] = StateInBytes(bytes);
    EXPECT_EQ(std::tie(core.lastVote, core.lastProposal, core.lockedView, core.committed.hash),
              std::tie(state.core.lastVote,
                       state.core.lastProposal,
                       state.core.lockedView,
                       block->info.hash));
    EXPECT_EQ(core.highQc->signatures.at(0).bytes[0], 9);
    EXPECT_EQ(std::tie(pacemaker.view, pacemaker.clockLead, pacemaker.numbers),
              std::tie(state.pacemaker.view, state.pacemaker.clockLead, state.pacemaker.numbers));
    EXPECT_THAT(pacemaker.certificates, testing::ElementsAre(nullptr, testing::NotNull()));
    EXPECT_EQ(pacemaker.message->view, 4);
    bytes.pop_back();
    EXPECT_THROW(StateInBytes(bytes), std::runtime_error);
}

using KilledReplica = Program;

TEST_F(KilledReplica, KeepsExactlyWhatItCommitted)
{
    const BlockPtr first = MakeBlock({1, GenesisQc()});
    const BlockPtr second =
        MakeBlock({2, std::make_shared<const Certificate>(Certificate{first->Vote()})});
    ChildProcess({}, [&] {
        ReplicaStore store(folder / "disk");
        store.Keep(first);
        store.Keep(second);
        for (const BlockPtr& block : {first, second})
        {
            store.Commit();
            store.StoreCommitted(block);
            store.Write({.core = {.committed = block->Id()}});
            store.Note({AtSecond(1), Committed{block->Id()}});
            store.TakeSerial();
        }
        std::raise(SIGKILL);
    }).Wait();

    ReplicaStore store(folder / "disk");
    ASSERT_NE(store.Read(), nullptr);
    EXPECT_EQ(store.Read()->core.committed.height, 1);
    EXPECT_NE(store.LoadCommitted(first->Id()), nullptr);
    EXPECT_EQ(store.LoadCommitted(second->Id()), nullptr);
    ASSERT_EQ(store.KeptBlocks().size(), 1);
    EXPECT_EQ(store.KeptBlocks()[0]->info.hash, second->info.hash);
    EXPECT_EQ(store.TakeSerial(), 1);
    EXPECT_TRUE(store.NextEntry());
    EXPECT_FALSE(store.NextEntry());
}

} // namespace
} // namespace ns3::fever
