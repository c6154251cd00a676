// A trace source of your own. It follows the run's events, and fires after each long wait for a QC.

#include "ns3/core-module.h"
#include "ns3/fever-helper.h"
#include "ns3/fever-wan-helper.h"

using namespace ns3;

class QcWaits : public Object
{
  public:
    using LongWaitCallback = void (*)(const Time& wait);

    static TypeId GetTypeId()
    {
        static const TypeId id = TypeId("QcWaits").SetParent<Object>().AddTraceSource(
            "LongWait",
            "A QC has ended a wait of more than a second.",
            MakeTraceSourceAccessor(&QcWaits::m_longWait),
            "QcWaits::LongWaitCallback");
        return id;
    }

    void OnEvent(const fever::Event& event)
    {
        if (std::holds_alternative<fever::QcFormed>(event.what))
        {
            if (const Time wait = fever::ToTime(event.time - m_lastQc); wait > Seconds(1))
            {
                m_longWait(wait);
            }
            m_lastQc = event.time;
        }
    }

  private:
    fever::GlobalTime m_lastQc;
    TracedCallback<const Time&> m_longWait;
};

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer replicas(4);
    fever::WanHelper(MilliSeconds(50)).Install(replicas);
    fever::FeverHelper helper;
    helper.SetTransport("ns3::fever::MessageTransport");
    helper.AddFault({1, "silent"});
    helper.Install(replicas);

    const auto waits = CreateObject<QcWaits>();
    helper.GetCommittee()->TraceConnectWithoutContext("Event",
                                                      MakeCallback(&QcWaits::OnEvent, waits));
    waits->TraceConnectWithoutContext("LongWait", MakeCallback(+[](const Time& wait) {
                                          std::cout << Now().As(Time::S) << ": no QC for "
                                                    << wait.As(Time::S) << "\n";
                                      }));

    Simulator::Stop(Seconds(60));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
