#include "capture.h"

#include "ns3/fever-wan-net-device.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/node-list.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

namespace ns3::fever
{
namespace
{

constexpr const char* FLOW_FILE = "flowmon.xml";

std::string
PcapName(NodeId node)
{
    return fmt::format("node-{}.pcap", node);
}

// ns-3's own writer opens its file itself, and says nothing when the disk is full.

void
WriteWords(OutputFile& file, std::initializer_list<uint32_t> words)
{
    std::string bytes;
    for (const uint32_t word : words)
    {
        for (int shift = 0; shift < 32; shift += 8)
        {
            bytes += static_cast<char>(word >> shift);
        }
    }
    file.Write(bytes);
}

void
WritePcapHeader(OutputFile& file, uint32_t mostBytes)
{
    constexpr uint32_t NANOSECOND_MAGIC = 0xa1b23c4d;
    constexpr uint32_t VERSION_2_4 = 2 | 4 << 16;
    constexpr uint32_t RAW_IP = 101;
    WriteWords(file, {NANOSECOND_MAGIC, VERSION_2_4, 0, 0, mostBytes, RAW_IP});
}

void
WritePcapRecord(OutputFile* file, uint32_t mostBytes, Ptr<const Packet> packet)
{
    constexpr Int128 SECOND = Duration::Secs(1).ns;
    const uint32_t kept = std::min(packet->GetSize(), mostBytes);
    const Int128 now = Timeline::Now().ns;
    WriteWords(*file,
               {static_cast<uint32_t>(now / SECOND),
                static_cast<uint32_t>(now % SECOND),
                kept,
                packet->GetSize()});
    std::string bytes(kept, '\0');
    packet->CopyData(reinterpret_cast<uint8_t*>(bytes.data()), kept);
    file->Write(bytes);
}

uint32_t
CapturedBytes(const Scenario& scenario)
{
    return static_cast<uint32_t>(scenario.capture.packetBytes.value_or(DEFAULT_CAPTURED_BYTES));
}

} // namespace

Capture::Capture(const Scenario& scenario, const std::filesystem::path& folder)
    : m_scenario(scenario)
{
    for (const NodeId node : scenario.capture.pcap)
    {
        WritePcapHeader(m_pcaps.emplace_back(folder / PcapName(node)), CapturedBytes(scenario));
    }
    if (scenario.capture.flowMonitor)
    {
        m_flowFile.emplace(folder / FLOW_FILE);
    }
}

Capture::~Capture() = default;

std::vector<std::filesystem::path>
Capture::FilesIn(const std::filesystem::path& folder)
{
    std::vector<std::filesystem::path> files;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
    {
        const std::string name = entry.path().filename().string();
        NodeId node = 0;
        if (name == FLOW_FILE ||
            (std::sscanf(name.c_str(), "node-%9u", &node) == 1 && name == PcapName(node)))
        {
            files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    return files;
}

bool
Capture::IsWanted() const
{
    return !m_pcaps.empty() || m_flowFile;
}

void
Capture::Start()
{
    // The replicas' nodes are made first, and routers after them.
    auto file = m_pcaps.begin();
    for (const NodeId node : m_scenario.capture.pcap)
    {
        WanNetDevice::Of(NodeList::GetNode(node))
            ->TraceConnectWithoutContext(
                "Sniffer",
                MakeBoundCallback(&WritePcapRecord, &*file++, CapturedBytes(m_scenario)));
    }
    if (m_flowFile)
    {
        m_flows = std::make_unique<FlowMonitorHelper>();
        for (NodeId node = 0; node < m_scenario.protocol.nodes; ++node)
        {
            m_flows->Install(NodeList::GetNode(node));
        }
        m_flows->GetMonitor()->StartRightNow();
    }
}

void
Capture::Finish()
{
    for (OutputFile& file : m_pcaps)
    {
        file.Close();
    }
    if (m_flowFile && m_flows)
    {
        const Duration origin = ToDuration(Simulator::Now()) - Timeline::Now().SinceZero();
        m_flowFile->Write("<?xml version=\"1.0\" ?>\n<!-- The run's time 0 is " +
                          ExactSeconds(origin) + " s here. -->\n");
        m_flowFile->Write(m_flows->SerializeToXmlString(0, true, false));
        m_flowFile->Close();
        m_flows.reset();
    }
}

void
Capture::Publish()
{
    for (OutputFile& file : m_pcaps)
    {
        file.Publish();
    }
    if (m_flowFile)
    {
        m_flowFile->Publish();
    }
}

} // namespace ns3::fever
