#include "topology-checks.h"
#include "topology/graphs/routes.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr double FIBRE_MS_PER_DEGREE = KM_PER_DEGREE * 0.005;

/// Nodes a, b and c on the equator at 0°, 10° and 30°, and whatever else is given.
std::string
EquatorGml(const std::string& rest)
{
    return R"(graph [
        node [ id 1 label "a" Latitude 0 Longitude 0 ]
        node [ id 2 label "b" Latitude 0 Longitude 10 ]
        node [ id 3 label "c" lat 0 lon 30 graphics [ id 9 ] ]
    )" + rest +
           "\n]";
}

Backbone
BackboneOf(const Topology& topology)
{
    return topology.backbone.value_or(Backbone());
}

TEST(Graph, GmlGraphMlAndJsonGiveTheSameNetwork)
{
    for (const char* text : {
             R"(Creator "x" graph [ # A remark.
                node [ id 7 label "S&#227;o &amp; a" Latitude 0 Longitude 0 ]
                node [ id 8 label "b" Latitude 0 Longitude 10 ]
                edge [ source 7 target 8 LinkSpeedRaw 2500000000.0 ] ])",
             R"(<?xml version="1.0" encoding="UTF-16"?><graphml>
                <key id="d0" for="node" attr.name="Longitude"/><key id="d1" attr.name="label"/>
                <key id="d2" for="node" attr.name="Latitude"><default>0</default></key>
                <key id="d3" attr.name="id"/><key id="d4" attr.name="LinkSpeedRaw"/>
                <graph edgedefault="undirected">
                <node id="x"><data key="d1">São &amp; a</data><data key="d0">0</data>
                <data key="d3">b</data></node><node id="b"><data key="d0">10</data></node>
                <edge source="x" target="b"><data key="d4">2.5e9</data></edge></graph></graphml>)",
             R"({"nodes": [{"id": "São & a", "lat": 0, "lon": 0}, {"id": "b", "lat": 0, "lon": 10}],
                 "links": [{"source": "São & a", "target": "b", "capacity": "2.5 Gbps"}]})"})
    {
        SCOPED_TRACE(text);
        const Topology topology = TopologyOf(text);
        EXPECT_EQ(topology.sites, (std::vector<std::string>{"São & a", "b"}));
        EXPECT_NEAR(MillisBetween(topology, "b", "a"), 10 * FIBRE_MS_PER_DEGREE, 1e-6);
        EXPECT_EQ(BackboneOf(topology).links.at(0).forward.capacity, 2.5e9);
        EXPECT_TRUE(topology.warnings.empty());
    }
}

TEST(Graph, RoutesByDelayAndNotByHops)
{
    const Topology topology = TopologyOf(EquatorGml(R"(
        edge [ source 1 target 3 latency "90 ms" ]
        edge [ source 1 target 2 dist 2000 ]
        edge [ source 2 target 3 ])"));
    EXPECT_NEAR(MillisBetween(topology, "a", "c"), 2000 * 0.005 + 20 * FIBRE_MS_PER_DEGREE, 1e-6);
    EXPECT_TRUE(BackboneOf(topology).links.at(0).forward.delay == Duration::Millis(90));
    EXPECT_TRUE(WarnsOf(topology, {"delay of fibre", "'a--b', 'b--c'"}));
    EXPECT_TRUE(WarnsOf(topology, {"for 1 pair a route through others is faster"}));
}

TEST(Graph, KeepsShadowsLossBandwidthsAndLocalDelay)
{
    const Topology topology = TopologyOf(R"(graph [ directed 1
        node [ id 0 host_bandwidth_up "100 Kibit" host_bandwidth_down "1 Gbit" ]
        node [ id 1 ] node [ id 2 ]
        edge [ source 0 target 0 latency "700 us" packet_loss 0.01 ]
        edge [ source 0 target 1 latency "10 ms" packet_loss 0.5 ]
        edge [ source 1 target 0 latency "12 ms" ]
        edge [ source 1 target 2 latency "5 ms" packet_loss 0.25 ] ])");
    const Backbone backbone = BackboneOf(topology);
    EXPECT_EQ(backbone.routers.at(0).hostUp, 100 * 1024);
    EXPECT_EQ(backbone.routers.at(0).hostDown, 1e9);
    EXPECT_EQ(backbone.links.size(), 2U);
    EXPECT_EQ(MillisBetween(topology, "0", "0"), 0.7);
    EXPECT_EQ(MillisBetween(topology, "0", "2"), 15);
    EXPECT_EQ(MillisBetween(topology, "2", "0"), 17);
    EXPECT_EQ(topology.loss.at(0), (std::vector{0.01, 0.5, 1 - 0.5 * 0.75}));
    EXPECT_EQ(topology.assumedLocalDelay, (std::vector{false, true, true}));
    EXPECT_TRUE(WarnsOf(topology, {"one direction", "'1--2'"}));
}

TEST(Graph, OfTwoEqualRoutesGivesTheLossOfTheOneThatPacketsTake)
{
    // From 0 to 3 takes 30 ms either way, and only the way through 1 loses anything.
    const Topology topology = TopologyOf(R"(graph [
        node [ id 0 ] node [ id 1 ] node [ id 2 ] node [ id 3 ]
        edge [ source 0 target 1 latency "10 ms" packet_loss 0.5 ]
        edge [ source 1 target 3 latency "20 ms" ]
        edge [ source 0 target 2 latency "20 ms" ]
        edge [ source 2 target 3 latency "10 ms" ] ])");
    const LinkGraph graph = RoutingGraphOf(BackboneOf(topology));
    Routes routes(graph, std::vector<bool>(4));
    for (const auto& [from, to] : {std::pair{0, 3}, {3, 0}})
    {
        const bool throughOne = graph.arcs[routes.NextArc(from, to)].to == 1;
        EXPECT_EQ(topology.loss.at(from).at(to), throughOne ? 0.5 : 0) << "from " << from;
    }
}

TEST(Graph, PlacesANodeWithoutCoordinatesAmongItsNeighbours)
{
    const Topology topology = TopologyOf(EquatorGml(R"(node [ id 4 label "x" ]
        edge [ source 1 target 2 ] edge [ source 2 target 4 ] edge [ source 4 target 3 ])"));
    EXPECT_NEAR(MillisBetween(topology, "a", "x"), 20 * FIBRE_MS_PER_DEGREE, 1e-5);
    EXPECT_FALSE(topology.coordinates.at(3).has_value());
    EXPECT_TRUE(WarnsOf(topology, {"without coordinates", "'x'"}));
}

TEST(Graph, KeepsItsLargestPart)
{
    const Topology topology = TopologyOf(EquatorGml("edge [ source 3 target 2 ]"));
    EXPECT_EQ(topology.sites, (std::vector<std::string>{"b", "c"}));
    EXPECT_NEAR(MillisBetween(topology, "b", "c"), 20 * FIBRE_MS_PER_DEGREE, 1e-6);
    EXPECT_TRUE(WarnsOf(topology, {"disconnected", "'a'"}));
}

TEST(Graph, CopesWithRepeatedLabelsParallelEdgesLoopsAndZeroLengths)
{
    const Topology topology = TopologyOf(EquatorGml(R"(node [ id 4 label "c" lat 0 lon 30 ]
        edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 2 ]
        edge [ source 2 target 3 ] edge [ source 3 target 4 ])"));
    EXPECT_EQ(MillisBetween(topology, "c #3", "c #4"), 0.01);
    EXPECT_EQ(FindLinks(topology, "B--a"), (std::vector<std::size_t>{0, 1}));
    EXPECT_EQ(FindLinks(topology, "a--b#2"), (std::vector<std::size_t>{1}));
    EXPECT_TRUE(IsRefused([&] { FindLinks(topology, "a--c #4"); }, {"no link"}));
    EXPECT_TRUE(WarnsOf(topology, {"self-loop", "'b'"}));
}

TEST(Graph, SaysWhatItAssumesOfUnits)
{
    const Topology topology =
        TopologyOf(EquatorGml("edge [ source 1 target 2 weight 2 bandwidth 10 ]"),
                   {{}, {{"value", "weight"}}});
    EXPECT_EQ(MillisBetween(topology, "a", "b"), 2);
    EXPECT_TRUE(WarnsOf(topology, {"'weight' has no unit", "ms"}));
    EXPECT_TRUE(WarnsOf(topology, {"'bandwidth' has no unit"}));
    EXPECT_TRUE(WarnsOf(topology, {"light", "'a' to 'b'"}));
}

/// Two nodes, and an edge with these attributes.
Topology
OneEdgeWith(const std::string& attributes)
{
    return TopologyOf(
        "graph [ node [ id 1 lat 0 lon 0 ] node [ id 2 lat 0 lon 10 ] edge [ source 1 target 2 " +
        attributes + " ] ]");
}

TEST(Graph, ReadsACapacityWhereverItsUnitStands)
{
    for (const char* given : {"capacity_mbps 155",
                              "bandwidthGbps 0.155",
                              R"(bw "155 Mbit")",
                              R"(LinkSpeed "155" LinkSpeedUnits "M")"})
    {
        const Topology topology = OneEdgeWith(given);
        EXPECT_NEAR(BackboneOf(topology).links.at(0).forward.capacity.value_or(0), 155e6, 1)
            << given;
        EXPECT_EQ(topology.warnings, std::vector<std::string>());
    }
    for (const std::string key : {"capacity_MBps", "bw", "LinkSpeed"})
    {
        const Topology topology = OneEdgeWith(key + " 155");
        EXPECT_FALSE(BackboneOf(topology).links.at(0).forward.capacity.has_value());
        EXPECT_TRUE(WarnsOf(topology, {key, "10 Gbit"}));
    }
}

TEST(Graph, NamesTheNumbersThatItDoesNotUse)
{
    EXPECT_TRUE(WarnsOf(OneEdgeWith(R"(weight 30 length "3000 km" id 4)"),
                        {"edges' 'length', 'weight';", "columns.value"}));
    EXPECT_TRUE(
        WarnsOf(OneEdgeWith(R"(latency "30 ms" jitter "10 ms")"), {"'jitter'", "network.jitter"}));
    for (const char* quiet : {R"(id 4 key 0 LinkLabel "10 Gbps" LinkNote "2" packet_loss 0.1)",
                              R"(latency "30 ms" weight 2 jitter "0 ms")",
                              "dist 2000 weight 2"})
    {
        EXPECT_EQ(OneEdgeWith(quiet).warnings, std::vector<std::string>());
    }
}

TEST(Graph, IsRefusedWithNeitherDelaysNorRealCoordinates)
{
    EXPECT_TRUE(
        IsRefusedTopology("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]",
                          {"no coordinates", "latency"}));
    EXPECT_TRUE(
        IsRefusedTopology(EquatorGml("node [ id 4 lat 248 lon 283 ] edge [ source 1 target 2 ]"),
                          {"line 5", "not degrees", "latency"}));
}

TEST(Graph, IsRefusedWhenBroken)
{
    for (const auto& [rest, cause] :
         {std::pair{"edge [ source 1 target 9 ]", "target is '9'"},
          {"node [ id 1 ] edge [ source 1 target 2 ]", "no id of its own"},
          {"edge [ source 1 target 2 latency \"0 ms\" ]", "not a delay"},
          {"edge [ source 1 target 2 packet_loss 2 ]", "not a probability"},
          {"edge [ source 1 target 2 bandwidth \"1 GB/s\" ]", "not a rate"},
          {"edge [ source 1 target 2 latency 10 ms ]", "in quotes"},
          {"node [ id 4 edge [ source 1 target 2 ]", "brackets"},
          {"] graph [", "second graph"}})
    {
        EXPECT_TRUE(IsRefusedTopology(EquatorGml(rest), {"wan, line 5", cause}));
    }
    EXPECT_TRUE(IsRefusedTopology("graph [ node [ id 0 ]", {"whole"}));
    EXPECT_TRUE(IsRefusedTopology("<graphml>\n<graph></graphml>", {"line 2", "not valid XML"}));
    EXPECT_TRUE(IsRefusedTopology("<html/>", {"not GraphML"}));
}

TEST(BuiltIn, EachLoadsWithoutAWarning)
{
    EXPECT_EQ(BuiltInTopologyNames(),
              (std::vector<std::string>{"aws", "datacentre", "europe", "gcp", "transatlantic"}));
    for (const std::string& name : BuiltInTopologyNames())
    {
        const Topology topology = ParseTopology(BuiltInTopology(name).value_or(TextFile()), {});
        EXPECT_GE(topology.sites.size(), 8U);
        EXPECT_EQ(topology.warnings, std::vector<std::string>());
        EXPECT_EQ(topology.backbone.has_value(), name == "transatlantic");
    }
    EXPECT_FALSE(BuiltInTopology("azure").has_value());
}

class PublishedData : public testing::Test
{
  protected:
    void SetUp() override
    {
        if (!std::filesystem::is_directory(m_root))
        {
            GTEST_SKIP() << "the published files are not at " << m_root;
        }
    }

    Topology Load(const std::filesystem::path& path) const
    {
        return ParseTopology(ReadTextFile(m_root / path, MAX_TOPOLOGY_BYTES), {});
    }

    const std::filesystem::path m_root = FEVER_SHARED_DATA;
};

TEST_F(PublishedData, EachFileLoadsOrIsRefusedWithARemedy)
{
    std::size_t files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(m_root))
    {
        const std::filesystem::path& path = entry.path();
        const std::string type = path.extension();
        if (type != ".csv" && type != ".json" && type != ".gml" && type != ".graphml")
        {
            continue;
        }
        SCOPED_TRACE(path);
        ++files;
        if (path.stem() == "Ai3" || path.stem() == "atlanta")
        {
            EXPECT_TRUE(IsRefused([&] { Load(path); }, {"Latitude and Longitude", "latency"}));
            continue;
        }
        const Topology topology = Load(path);
        EXPECT_FALSE(WarnsOf(topology, {"from the edges'"}));
        for (const std::vector<Duration>& row : topology.delay)
        {
            EXPECT_EQ(row.size(), topology.sites.size());
            EXPECT_TRUE(std::ranges::all_of(row, [](Duration delay) {
                return delay >= Duration::Micros(1) && delay < Duration::Secs(1);
            }));
        }
    }
    EXPECT_GT(files, 0U);
}

TEST_F(PublishedData, EachHardCaseHasItsRightDelay)
{
    if (!std::filesystem::exists(m_root / "../cases/files/inet.txt"))
    {
        GTEST_SKIP() << "the hard cases are not beside " << m_root;
    }
    for (const auto& [name, sites, to, millis] :
         {std::tuple{"nameless-blank-diagonal.csv", 4U, 1, 40.0},
          {"nameless-unit-title.txt", 4, 1, 90},
          {"nameless-nonzero-diagonal.txt", 4, 1, 8.5},
          {"numbered-pairs.csv", 3, 1, 1.5},
          {"pairs-first-empty.csv", 3, 1, 40},
          {"zero-unmeasured.csv", 3, 2, 70},
          {"bold-names.md", 3, 1, 40},
          {"two-tables.md", 4, 2, 60.5},
          {"commas-in-names.txt", 4, 1, 2},
          {"planar.gml", 2, 1, 175 * 0.005},
          {"net.brite", 3, 2, 1.5 + 2.5},
          {"inet.txt", 3, 1, 167 * 0.005}})
    {
        const Topology topology = Load(std::string("../cases/files/") + name);
        ASSERT_EQ(topology.sites.size(), sites) << name;
        EXPECT_NEAR(topology.delay[0][to].InSeconds() * 1000, millis, 1e-9) << name;
    }
    EXPECT_TRUE(IsRefused([&] { Load("../cases/files/pixels.json"); }, {"place on Earth"}));
}

TEST_F(PublishedData, BothFormsOfTheLargestGraphAgree)
{
    const Topology gml = Load("graphs/topology-zoo/gml/Kdl.gml");
    EXPECT_EQ(gml.sites.size(), 754U);
    EXPECT_TRUE(gml.delay == Load("graphs/topology-zoo/graphml/Kdl.graphml").delay);
}

TEST_F(PublishedData, TheAwsModelIsWithinTwelvePerCentAtTheMedian)
{
    const Topology model = ParseTopology(BuiltInTopology("aws").value_or(TextFile()), {});
    const Topology measured = Load("latency/aws-commonware/p50.json");
    std::vector<double> errors;
    for (const std::string& from : model.sites)
    {
        for (const std::string& to : model.sites)
        {
            if (from != to)
            {
                errors.push_back(std::abs(
                    MillisBetween(model, from, to) / MillisBetween(measured, from, to) - 1));
            }
        }
    }
    std::ranges::sort(errors);
    EXPECT_LE(errors[errors.size() / 2], 0.12);
}

} // namespace
} // namespace ns3::fever
