#include "fever-ntp-helper.h"

namespace ns3::fever
{

NtpHelper::NtpHelper(const DaemonSettings& settings)
    : m_settings(settings),
      m_errorDraws(CreateObject<UniformRandomVariable>()),
      m_phaseDraws(CreateObject<UniformRandomVariable>())
{
}

void
NtpHelper::SetAccuracy(const Time& most)
{
    m_accuracy = most;
}

int64_t
NtpHelper::AssignStreams(int64_t stream)
{
    m_errorDraws->SetStream(stream);
    m_phaseDraws->SetStream(stream + 1);
    return 2;
}

void
NtpHelper::Install(const NodeContainer& nodes) const
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const double ahead =
            m_errorDraws->GetValue(-1, 1) * static_cast<double>(m_accuracy.GetNanoSeconds());
        Install(nodes.Get(i), ToTime(Duration::Nanos(static_cast<int64_t>(ahead))));
    }
}

void
NtpHelper::Install(Ptr<Node> node, const Time& ahead) const
{
    const double phase = m_phaseDraws->GetValue() * static_cast<double>(m_settings.poll.ns);
    const GlobalTime firstPoll = GlobalTime::At(Duration::Nanos(static_cast<Int128>(phase)));
    const Ptr<NodeClock> clock = NodeClock::Of(node);
    clock->SetDaemon(std::make_unique<TimeDaemon>(m_settings, firstPoll));
    clock->SetOffset(clock->GetOffset() - ahead);
}

void
NtpHelper::AddWindow(const NodeContainer& nodes, const Window& window)
{
    const std::vector<bool> cutOff = CutOffFromSource(window, nodes.GetN());
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        TimeDaemon* const daemon = NodeClock::Of(nodes.Get(i))->GetDaemon();
        if (daemon != nullptr && cutOff[i])
        {
            daemon->GetSource().AddOutage(window);
        }
    }
}

} // namespace ns3::fever
