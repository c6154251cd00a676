#include "topology-checks.h"

namespace ns3::fever
{
namespace
{

struct FirstReading
{
    const char* text;
    std::size_t sites;
    const char* firstSite;
    double millis; ///< One way, from the first site to the second.
};

/// Today's reader refuses each of these, or reads it otherwise.
constexpr FirstReading FIRST_READINGS[] = {
    {"50 50 50\n50 50 50\n50 50 50\n", 3, "0", 50.0 / 2},
    {",80,120,40\n80,,60,150\n120,60,,95\n40,150,95,\n", 3, "80", 60.0 / 2},
    {"RTT in ms\n0 80 120\n80 0 60\n120 60 0\n", 3, "RTT", 80.0 / 2},
    {"one way delays\na b\na 0 100\nb 100 0\n", 2, "a", 100.0 / 2},
    {"from to rtt (us)\na b 1000\n", 2, "a", 1000.0 / 2},
    {"us\n,a,b\na,0,1000\nb,1000,0\n", 2, "a", 1000.0 / 2},
    {"from,to,rtt（us）\na,b,1000\n", 2, "a", 1000.0 / 2},
    {"from,to,one_way_ms,median_rtt\na,b,10,30\n", 2, "a", 30.0 / 2},
    {"from,to,rtt\nMax,Al,22\nAl,Max,20\n", 2, "Al", 20.0 / 2},
    {"| | *a* | *b* |\n|-|-|-|\n| *a* | 0 | 10 |\n| *b* | 12 | 0 |\n", 2, "*a*", 10.0 / 2},
    {"*Vertices 2\n*Edges\na b 10\n", 2, "a", 10.0 / 2},
    {"[[null,80,120],[80,null,60],[120,60,null]]", 2, "80", 60.0 / 2},
    {R"({"rtt": [[90,10,120,5],[80,100,60,5],[20,160,100,7],[50,60,70,80]]})", 4, "0", 10.0 / 2},
    {R"(graph [ node [ id 0 label "Z&uuml;rich" host_bandwidth_up "1 Gbit" ] node [ id 1 ]
                edge [ source 0 target 1 latency 100 ] ])",
     2,
     "Z&uuml;rich",
     100},
    // 10,007.54 km is a quarter of a great circle, and 450 degrees are 90 more than a whole one.
    {R"({"nodes": [{"id": "a", "pos": [0, 0]}, {"id": "b", "pos": [450, 0]}],
         "links": [{"source": "a", "target": "b", "dist": 10007.54}]})",
     2,
     "a",
     10007.54 * 0.005},
};

TEST(FirstReader, KeepsTheReadingsThatStoredRunsDependOn)
{
    for (const FirstReading& reading : FIRST_READINGS)
    {
        SCOPED_TRACE(reading.text);
        const Topology topology = ParseTopology({"wan", reading.text}, {.firstReader = true});
        ASSERT_EQ(topology.sites.size(), reading.sites);
        EXPECT_EQ(topology.sites[0], reading.firstSite);
        EXPECT_NEAR(topology.delay[0][1].InSeconds() * 1000, reading.millis, 1e-6);
    }
}

} // namespace
} // namespace ns3::fever
