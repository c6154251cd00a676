// What ns-3's test.py runs: whole runs through the helpers, against figures worked out by hand.

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/fever-helper.h"
#include "ns3/fever-node-clock.h"
#include "ns3/fever-wan-helper.h"
#include "ns3/test.h"

namespace ns3::fever
{
namespace
{

/// Four replicas, δ = 50 ms apart, with the default Δ = 1 s, Γ = 5 s and k = 3.
class FourReplicas
{
  public:
    explicit FourReplicas(const std::string& transport = "MessageTransport")
    {
        WanHelper::InstallInternet(WanHelper(MilliSeconds(50)).Install(nodes));
        helper.SetTransport("ns3::fever::" + transport);
        helper.SetAttribute("TxRate", DoubleValue(1));
    }

    Summary RunFor(const Time& length)
    {
        helper.Install(nodes);
        helper.GetCommittee()->TraceConnectWithoutContext(
            "Event",
            MakeCallback(&FourReplicas::OnEvent, this));
        Simulator::Stop(length);
        Simulator::Run();
        Summary summary = helper.GetCommittee()->Finish();
        Simulator::Destroy();
        return summary;
    }

    NodeContainer nodes{4};
    FeverHelper helper;
    std::vector<GlobalTime> qcs; ///< When each was formed.

  private:
    void OnEvent(const Event& event)
    {
        if (std::holds_alternative<QcFormed>(event.what))
        {
            qcs.push_back(event.time);
        }
    }
};

class TransportCase : public TestCase
{
  public:
    explicit TransportCase(const std::string& transport)
        : TestCase("A turn takes seven delays over " + transport),
          m_transport(transport)
    {
    }

  private:
    void DoRun() override
    {
        FourReplicas run(m_transport);
        const Summary summary = run.RunFor(Seconds(5));
        NS_TEST_ASSERT_MSG_GT(run.qcs.size(), 12U, "too few QCs");
        // A proposal and its votes in each of three views, and one delay to hand over the turn.
        NS_TEST_EXPECT_MSG_EQ_TOL((run.qcs[12] - run.qcs[9]).InSeconds(), 0.35, 1e-3, "a turn");
        NS_TEST_EXPECT_MSG_EQ(summary.HasCounterexample(), false, "a guarantee failed");
    }

    std::string m_transport;
};

class SilentLeaderCase : public TestCase
{
  public:
    SilentLeaderCase()
        : TestCase("A silent leader costs its turn, by the clocks of the others")
    {
    }

  private:
    void DoRun() override
    {
        FourReplicas run;
        for (const NodeId id : {1, 2, 3})
        {
            NodeClock::Of(run.nodes.Get(id))->SetDrift(0.1);
        }
        run.helper.SetKey("k", 4);
        run.helper.AddFault({0, "silent"});
        run.RunFor(Seconds(30));
        NS_TEST_ASSERT_MSG_EQ(run.qcs.empty(), false, "no QC");
        // kΓ on clocks that are a tenth fast; then the reports, the proposal and the votes.
        NS_TEST_EXPECT_MSG_EQ_TOL(run.qcs[0].InSeconds(), 20 / 1.1 + 0.15, 1e-6, "the first QC");
    }
};

class BlackoutCase : public TestCase
{
  public:
    BlackoutCase()
        : TestCase("A blackout of 3,000 years is skipped, and the chain resumes")
    {
    }

  private:
    void DoRun() override
    {
        // A whole number of turns of 15 s, and 5 s more.
        const fever::Duration turns = Int128{6'400'000'000} * fever::Duration::Secs(15);
        Window blackout{WindowKind::BLACKOUT};
        blackout.duration = turns + fever::Duration::Secs(5);
        blackout.drop = true;

        FourReplicas run;
        run.helper.SetAttribute("SkipBlackouts", BooleanValue(true));
        run.helper.AddWindow(blackout);
        run.RunFor(Seconds(300)); // Of ns-3's time, which stands still in a skip.
        NS_TEST_ASSERT_MSG_EQ(run.qcs.empty(), false, "no QC");
        // The next turn begins 10 s after the blackout, and its first QC takes three delays.
        NS_TEST_EXPECT_MSG_EQ_TOL((run.qcs[0].SinceZero() - turns).InSeconds(),
                                  15.15,
                                  1e-6,
                                  "the first QC");
    }
};

class FeverTestSuite : public TestSuite
{
  public:
    FeverTestSuite()
        : TestSuite("fever")
    {
        for (const char* transport : {"MessageTransport", "UdpTransport", "TcpTransport"})
        {
            AddTestCase(new TransportCase(transport));
        }
        AddTestCase(new SilentLeaderCase);
        AddTestCase(new BlackoutCase);
    }
};

FeverTestSuite g_feverTestSuite;

} // namespace
} // namespace ns3::fever
