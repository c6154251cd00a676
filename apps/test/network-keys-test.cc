#include "crossings.h"
#include "program.h"
#include "stored/summary-json.h"
#include "support/input-error.h"

namespace ns3::fever
{
namespace
{

using testing::AllOf;
using testing::HasSubstr;
using Wans = Program;

TEST(NetworkKeys, AreSavedAndReadBack)
{
    const std::string text = TRIANGLE + R"(
        jitter = "1ms"
        jitter_tail = 2
        loss = 0.001
        loss_burst = "5ms"
        link_capacity = "1Gbps"
        link_buffer = "20ms"
        override = [{nodes = ["a"], bandwidth = "1Gbps", down = "50Mbps"}]
        link = [{links = ["a--b"], capacity = "20Mbps", load = 0.5}]
        tcp = {congestion = "BBR", min_rto = "200ms", sack = false}
        [cpu]
        cores = 2
        verify = "1ms"
        [ns3]
        "TcpSocket::DelAckCount" = 1
        [[window]]
        kind = "cut"
        links = ["b--a"]
        duration = "1s"
        reroute = "300ms"
        [[window]]
        kind = "congestion"
        links = ["a--c"]
        duration = "1s"
        load = 0.1)";
    const Scenario scenario = ScenarioFrom(text, {"network.transport=tcp", "duration=3s"});
    const Scenario again = ScenarioFrom(WriteScenario(scenario));
    EXPECT_EQ(WriteScenario(again), WriteScenario(scenario));
    const Summary summary = Simulate(scenario);
    EXPECT_GT(summary.commits, 0);
    EXPECT_EQ(SummaryJson(Simulate(again)), SummaryJson(summary));
}

TEST(NetworkKeys, MistakesAreRefusedWithTheRemedy)
{
    const std::string cut = "window=[{duration = '1s', links = ['a--b'], ";
    const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes{
        {{"window=[{kind = 'cut', duration = '1s', links = ['a--z']}]"}, "'z'"},
        {{cut + "kind = 'cut', messages = 'hold'}]"}, "cannot hold"},
        {{cut + "kind = 'cut', groups = [[0]]}]"}, "packet that crosses"},
        {{cut + "kind = 'blackout'}]"}, "kind = \"cut\""},
        {{cut + "kind = 'congestion'}]"}, "load = 1.2"},
        {{cut + "kind = 'congestion', load = 2}]", "network.transport=message"}, "\"udp\""},
        {{cut + "kind = 'cut'}]", "network.delay=1ms"}, "not a graph"},
        {{"network.link_capacity=unlimited"}, "routed = false"},
        {{"network.override=[{nodes = [0]}]"}, "'bandwidth' is missing"},
        {{"network.columns.valeu=x"}, "did you mean 'value'"},
        {{"network.layout=matrx"}, "'matrix'"},
        {{"network.unit=min"}, "'ms'"},
        {{"network.jitter_tail=0.1"}, "0.5 or more"},
        {{"network.tcp.congestion=fast"}, "'cubic'"},
        {{"network.pcap=true"}, "capture.pcap"},
        {{"capture.pcap=true", "network.transport=message"}, "no packets"},
        {{"ns3.TcpSocket::InitalCwnd=1"}, "did you mean 'InitialCwnd'"},
        {{"ns3.Nonsense=1"}, "ns3::TcpSocket::InitialCwnd"},
        {{"ns3.TcpSocket::InitialCwnd=many"}, "uint32_t"},
        {{"ns3.TcpSocketBase::MinRto=2 fortnights"}, "does not take"},
        {{"ns3.TcpL4Protocol::SocketType=ns3::Node"}, "aborts"},
        {{"ns3.TcpSocket::SegmentSize=0"}, "delivers nothing"},
        {{"ns3.TcpSocket::DelAckTimeout=-1s"}, "negative"},
        {{"ns3.fever::Committee::K=5"}, "own key"},
        {{"ns3.UniformRandomVariable::Max=5"}, "seed"}};
    for (const auto& [settings, remedy] : mistakes)
    {
        EXPECT_THAT([&given = settings] { ScenarioFrom(TRIANGLE, given); },
                    testing::ThrowsMessage<InputError>(HasSubstr(remedy)))
            << settings[0];
    }
}

TEST(NetworkKeys, WarnOfWhatWouldMisleadAndOnlyThen)
{
    const std::string bbr = "network.tcp.congestion=bbr";
    const std::string tcp = "network.transport=tcp";
    const std::string stock = "network.tcp.model=ns-3";
    const std::string socket = "ns3.TcpL4Protocol::SocketType=ns3::Tcp";
    const std::string capacity = "network.link_capacity=1Gbps";
    const std::string rest = "network.link=[{links = ['a--c', 'b--c'], capacity = '1Gbps'}]";

    struct Case
    {
        std::string words;
        std::vector<std::string> warned;
        std::vector<std::string> quiet;
    };

    const std::vector<Case> cases{
        {"2 links have no capacity; network.link_capacity (10Gbps) is assumed", {}, {rest}},
        {"no capacity", {capacity}, {"network.routed=false"}},
        {"[[network.link]]", {capacity, rest}, {capacity}},
        {"[[network.link]]",
         {capacity, "network.topology=transatlantic", "network.sites=['London']"},
         {rest}},
        {"BBR", {tcp, stock, bbr}, {stock, bbr}},
        {"BBR", {tcp, stock, socket + "Bbr"}, {tcp, stock, bbr, socket + "Cubic"}},
        {"BBR", {tcp, stock, bbr}, {tcp, bbr}},
        {"own TCP ignores",
         {tcp, stock, "network.tcp.max_rto=5s"},
         {tcp, "network.tcp.max_rto=5s"}},
        {"Linux's rules",
         {tcp, "ns3.TcpCubic::CntClamp=5"},
         {tcp, stock, "ns3.TcpCubic::CntClamp=5"}},
        {"extra cores", {"cpu.sign=1ms", "cpu.cores=2"}, {"cpu.sign=1ms", "cpu.cores=1"}}};
    for (const Case& one : cases)
    {
        const auto warns = testing::Contains(HasSubstr(one.words));
        EXPECT_THAT(ScenarioFrom(TRIANGLE, one.warned).warnings, warns);
        EXPECT_THAT(ScenarioFrom(TRIANGLE, one.quiet).warnings, testing::Not(warns));
    }
}

TEST(NetworkKeys, TakeTimesInAnyLetterCaseButNotBytesForBits)
{
    EXPECT_EQ(ScenarioFrom("duration = '12 MS'").duration, 12_ms);
    EXPECT_EQ(ScenarioFrom("duration = '2Min'").duration, 120_s);
    EXPECT_THROW(ScenarioFrom("network.bandwidth = '10MBps'"), InputError);
    EXPECT_THROW(ScenarioFrom("workload.tx_size = '1kb'"), InputError);
}

TEST_F(Wans, CapturesChangeNothingAndFollowTheFoldersRules)
{
    Write("s.toml", ONE_BIG_BLOCK);
    const std::string run = "fever run s.toml --no-report ";
    ASSERT_EQ(Shell(run + "--out plain"), 0) << err;
    ASSERT_EQ(Shell(run + "--out d --set capture.pcap=[1] --set capture.flow_monitor=true"), 0);
    EXPECT_EQ(Read("d/summary.json"), Read("plain/summary.json"));
    EXPECT_THAT(Read("d/flowmon.xml"), HasSubstr("destinationPort=\"7350\""));
    EXPECT_THAT(Read("d/node-1.pcap"), testing::StartsWith("\x4d\x3c\xb2\xa1"));
    EXPECT_FALSE(Exists("d/node-0.pcap"));

    Write("e/node-7.pcap", "earlier");
    Write("e/node-notes.pcap", "mine");
    EXPECT_EQ(Shell(run + "--out e"), 2);
    EXPECT_THAT(err, HasSubstr("node-7.pcap"));
    // A limit on the size of files stands for a full disk.
    EXPECT_EQ(Shell("trap '' XFSZ; ulimit -f 40; " + run +
                    "--out e --force --set trace=none --set capture.pcap=true"),
              1);
    EXPECT_EQ(Shell("ls e"), 0);
    EXPECT_EQ(out, "node-7.pcap\nnode-notes.pcap\n");
    EXPECT_EQ(Shell(run + "--out e --force"), 0);
    EXPECT_FALSE(Exists("e/node-7.pcap"));
    EXPECT_TRUE(Exists("e/node-notes.pcap"));

    if (Shell("command -v tshark") != 0)
    {
        GTEST_SKIP() << "tshark is not installed";
    }
    EXPECT_EQ(Shell("tshark -nr d/node-1.pcap -Y 'tcp.len == 1448' -T fields -e frame.time_epoch "
                    "-e ip.src -e tcp.dstport | head -1"),
              0);
    // Node 0 proposes when the first view messages reach it, at 50 ms.
    EXPECT_THAT(out, AllOf(testing::StartsWith("0.1000"), HasSubstr("\t10.0.0.1\t7350\n")));
}

TEST_F(Wans, AReportDrawsTheSitesThatHaveNodes)
{
    Write("t.csv", "name,lat,lon\n<b>,0,0\nnorth,90,0\n");
    ASSERT_EQ(Shell("fever run --set network.topology=t.csv --set duration=1ms --out d"), 0) << err;
    // A quarter of the globe is 10,008 km: (6 ms + 152.1 ms) / 2.
    EXPECT_THAT(Read("d/figures/site-delays.csv"), HasSubstr("<b>,north,0.079"));
    EXPECT_THAT(Read("d/figures/sites.csv"), HasSubstr("1,north,8,90,0"));
    EXPECT_THAT(Read("d/figures/site-delays.svg"), HasSubstr("&lt;b&gt;"));
}

TEST_F(Wans, TheTopologyCommandShowsWhatWasReadAndWarnsOnStandardError)
{
    Write("t.csv", "from,to,calm,busy,p90\na,b,8,20,30\n");
    EXPECT_EQ(Shell("fever topology t.csv --values one-way --columns value=busy --p90 t.csv "
                    "--json | tr -d ' \\n'"),
              0);
    EXPECT_THAT(out, AllOf(HasSubstr(R"("sites":["a","b"])"), HasSubstr("[0.00025,0.02]")));
    EXPECT_THAT(out, HasSubstr("\"jitter\""));
    EXPECT_THAT(err, HasSubstr("warning"));
    EXPECT_EQ(Shell("fever topology t.csv"), 2);
    EXPECT_THAT(err, HasSubstr("--columns"));
    EXPECT_EQ(Shell("fever topology transatlantik"), 2);
    EXPECT_THAT(err, HasSubstr("did you mean 'transatlantic'"));
}

TEST_F(Wans, WhatIsSaidOfAFileHoldsForTheCommandARunAndItsReplay)
{
    // Without a layout, these could also be three pairs.
    Write("t.txt", "1000 2000 3000\n2000 1000 4000\n3000 2000 1000\n");
    EXPECT_EQ(Shell("fever topology t.txt"), 2);
    EXPECT_THAT(err, HasSubstr("--layout"));
    ASSERT_EQ(Shell("fever topology t.txt --layout matrix --unit us --values rtt --csv"), 0) << err;
    EXPECT_THAT(out, HasSubstr("from,to,one_way_ms\n0,0,0.5\n0,1,1\n0,2,1.5\n"));
    EXPECT_EQ(err, "");
    EXPECT_EQ(Shell("fever topology aws --csv --json"), 2);

    ASSERT_EQ(Shell("fever run --set network.topology=t.txt --set network.layout=matrix --set "
                    "network.unit=us --set duration=1ms --out d && rm t.txt && "
                    "fever run d/scenario.toml --out e"),
              0)
        << err;
    EXPECT_THAT(Read("e/figures/site-delays.csv"), HasSubstr("0,2,0.0015"));
}

} // namespace
} // namespace ns3::fever
