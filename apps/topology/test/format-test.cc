#include "topology-checks.h"
#include "topology/plain-table.h"

namespace ns3::fever
{
namespace
{

TEST(PlainTable, HasARowForEachPairInOneWayMilliseconds)
{
    Topology topology = TopologyOf(",a,\"b, c\"\na,1,10.5\n\"b, c\",200,0\n");
    EXPECT_EQ(WritePlainTable(topology).text,
              "from,to,one_way_ms\na,a,0.5\na,\"b, c\",5.25\n\"b, c\",a,100\n\"b, c\",\"b, c\",\n");
    AddJitter(topology, {"p90", ",a,\"b, c\"\na,2,12\n\"b, c\",210,0\n"}, {});
    const std::string text = WritePlainTable(topology).text;
    EXPECT_TRUE(SaysAll(text, {"one_way_ms,p90_one_way_ms\n", "a,a,0.5,1\n", "a,100,105\n"}));
    Topology again = TopologyOf(text);
    AddJitter(again, {"p90", text}, {});
    EXPECT_TRUE(again.jitter == topology.jitter);
    EXPECT_EQ(again.warnings, std::vector<std::string>());
}

TEST(PlainTable, ReadsBackAsItWasWithNothingAssumed)
{
    std::vector<Topology> topologies{TopologyOf("0 3\n5 0\n"),
                                     TopologyOf("name,lat,lon\nMax,1,2\nx|y;z,3,4\nlat,5,6\n"),
                                     TopologyOf("id,lat,lon\n1,0,0\n2,0,9\n")};
    for (const std::string& name : BuiltInTopologyNames())
    {
        topologies.push_back(ParseTopology(BuiltInTopology(name).value_or(TextFile()), {}));
    }
    for (const Topology& topology : topologies)
    {
        const PlainTable table = WritePlainTable(topology);
        SCOPED_TRACE(table.text.substr(0, 200));
        const Topology again = TopologyOf(table.text);
        EXPECT_EQ(again.sites, topology.sites);
        EXPECT_TRUE(again.delay == topology.delay);
        EXPECT_EQ(again.assumedLocalDelay, topology.assumedLocalDelay);
        EXPECT_EQ(again.coordinates.back().value_or(Coordinates()).longitude,
                  topology.coordinates.back().value_or(Coordinates()).longitude);
        EXPECT_EQ(again.warnings, std::vector<std::string>());
        EXPECT_EQ(table.warnings.size(), topology.backbone ? 1U : 0U);
    }
}

TEST(LinkTable, IsRoutedOverWhenTheUserSaysSo)
{
    const TopologyOptions links = TopologyOptionsOf("links", {}, {}, {});
    const std::string chain = "from,to,delay\n0,1,2\n1,2,3\n2,1,5\n2,3,4\n";
    EXPECT_TRUE(IsRefusedTopology(chain, {"network.values = \"links\""}));
    for (const std::string& text : {chain,
                                    std::string("from,to,rtt\n0,1,4\n1,2,6\n2,1,10\n2,3,8\n"),
                                    std::string("0 2 0 0\n2 0 3 0\n0 5 0 4\n0 0 4 0\n")})
    {
        const Topology topology = TopologyOf(text, links);
        EXPECT_EQ(MillisBetween(topology, "0", "3"), 2 + 3 + 4);
        EXPECT_EQ(MillisBetween(topology, "3", "0"), 4 + 5 + 2);
        EXPECT_EQ(topology.backbone.value_or(Backbone()).links.size(), 3U);
    }
}

TEST(Rocketfuel, LatenciesAreLinksAndWeightsAreRefused)
{
    const std::string text = "Elm,+XX1 Oak+Hill,+YY2 3\nOak+Hill,+YY2 Elm,+XX1 3\n"
                             "Oak+Hill,+YY2 Ash3 4\nAsh3 Oak+Hill,+YY2 4\n";
    const Topology topology = TopologyOf(text);
    EXPECT_EQ(MillisBetween(topology, "Elm,+XX1", "Ash3"), 3 + 4);
    EXPECT_TRUE(WarnsOf(topology, {"Rocketfuel", "one-way"}));
    EXPECT_TRUE(IsRefused([&] { ParseTopology({"7/weights.intra", text}, {}); }, {"not delays"}));
}

TEST(Inet, WeightsAreKilometresUnlessAUnitIsGiven)
{
    const std::string text = "3 2\n0 0 0\n1 600 800\n2 600 0\n0 1 1000\n1 2 800\n";
    const Topology topology = TopologyOf(text);
    EXPECT_EQ(MillisBetween(topology, "0", "2"), (1000 + 800) * 0.005);
    EXPECT_TRUE(WarnsOf(topology, {"Inet", "km"}));
    EXPECT_EQ(MillisBetween(TopologyOf(text, TopologyOptionsOf({}, {}, "us", {})), "0", "2"), 1.8);
    EXPECT_TRUE(IsRefusedTopology(text + "0 2 600\n0 2 600\n", {"line 1", "Inet", "2 links"}));
}

TEST(Brite, GivesDelaysAndBandwidths)
{
    const std::string head = "Topology: ( 3 Nodes, 2 Edges )\nModel (2 - RTBarabasi): 3 9 9\n\n"
                             "Nodes: (3)\n4 1 1 1 1 -1 RT_NODE\n5 2 2 2 2 -1 RT_NODE\n"
                             "6 3 3 1 1 -1 RT_NODE\n\nEdges: (2):\n"
                             "0 4 5 900 3.0 155.0 -1 -1 E_RT U\n";
    const Topology topology = TopologyOf(head + "1 5 6 400 -1 10.0 -1 -1 E_AS U\n");
    EXPECT_EQ(MillisBetween(topology, "6", "4"), 3 + 400 * 0.005);
    EXPECT_EQ(topology.backbone.value_or(Backbone()).links.at(0).forward.capacity, 155e6);
    EXPECT_TRUE(IsRefusedTopology(head, {"line 9", "2 edges"}));
    EXPECT_TRUE(IsRefusedTopology(head + "1 5 6\n", {"line 11", "BRITE"}));
}

TEST(ForeignFormat, IsRefusedByName)
{
    for (const auto& [text, name] :
         {std::pair{"0 1\n0 2\n1 2\n2 3\n", "Orbis"},
          {"1 @Elm,+XX + bb (1) -> <2> =r1.example r0\n2 @Oak,+YY (1) -> <1> =r2.example r0\n",
           "Rocketfuel map"},
          {"# inferred\n1|2|-1\n2|3|0\n3|4|-1\n1|4|0\n", "CAIDA"},
          {"digraph wan {\n a -> b [weight=3];\n}\n", "DOT"},
          {"graph {\n graph [rankdir=LR];\n node [shape=box];\n a -- b;\n}\n", "DOT"},
          {"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2 5\n", "Pajek"},
          {"<?xml version=\"1.0\"?>\n<gexf version=\"1.3\"></gexf>", "GEXF"},
          {"?SNDlib native format; type: network\nNODES (\n a ( 1.0 2.0 )\n)\n", "SNDlib"},
          {"p sp 3 3\na 1 2 5\na 2 3 6\na 1 3 7\n", "DIMACS"},
          {"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 5\n2 3 6\n", "Matrix Market"},
          {"set ns [new Simulator]\n$ns duplex-link $a $b 1Mb 10ms DropTail\n", "ns-2"},
          {"network:\n  graph:\n    type: gml\n    inline: |\n      graph [ node [ id 0 ] ]\n",
           "Shadow"}})
    {
        EXPECT_TRUE(IsRefusedTopology(text, {"wan: is ", name}));
    }
    EXPECT_EQ(MillisBetween(TopologyOf("router\n,a,b\na,0,4\nb,4,0\n"), "a", "b"), 2);
}

TEST(Graph, ALatencyWithoutAUnitIsSecondsInShadowsFormatAlone)
{
    const auto graph = [](const std::string& node, const std::string& edge) {
        return "graph [ node [ id 0 " + node + " ] node [ id 1 ] edge [ source 0 target 1 " + edge +
               " ] ]";
    };
    const std::string host = R"(host_bandwidth_up "1 Gbit")";
    for (const std::string& text : {graph(host, "latency \"2\""),
                                    graph(host, "latency 2"),
                                    graph("", "latency \"2\" packet_loss 0.0")})
    {
        EXPECT_EQ(MillisBetween(TopologyOf(text), "0", "1"), 2000);
        EXPECT_TRUE(WarnsOf(TopologyOf(text), {"seconds", "Shadow", "network.unit"}));
        EXPECT_EQ(MillisBetween(TopologyOf(text, TopologyOptionsOf({}, {}, "ms", {})), "0", "1"),
                  2);
    }
    EXPECT_EQ(MillisBetween(TopologyOf(graph("", "latency 2 packet_loss 0.0")), "0", "1"), 2);
    EXPECT_TRUE(IsRefusedTopology(graph(host, "latency \"80\""), {"seconds", "network.unit"}));
}

TEST(Graph, DecodesNamedEntitiesOnce)
{
    const Topology topology = TopologyOf(R"(graph [
        node [ id 0 label "Z&uuml;rich &ndash; &Aring;&szlig;&yuml;&Scaron;" ]
        node [ id 1 label "A&amp;uuml; R&D &nosuch;" ] edge [ source 0 target 1 dist 9 ] ])");
    EXPECT_EQ(topology.sites, (std::vector<std::string>{"Zürich – ÅßÿŠ", "A&uuml; R&D &nosuch;"}));
}

TEST(Graph, OnAPlaneHasOneVerdictInEveryFormat)
{
    // As degrees, (0, 200) and (0, 290) are a quarter of a meridian apart: 10,007.5 km.
    const auto graphs = [](const std::string& length) {
        return std::vector<std::string>{
            "graph [ node [ id 0 lon 0 lat 200 ] node [ id 1 lon 0 lat 290 ] "
            "edge [ source 0 target 1 dist " +
                length + " ] ]",
            "graph [ node [ id 0 pos 0 pos 200 ] node [ id 1 pos 0 pos 290 ] "
            "edge [ source 0 target 1 dist " +
                length + " ] ]",
            R"({"nodes": [{"id": 0, "pos": [0, 200]}, {"id": 1, "pos": [0, 290]}],
                "edges": [{"source": 0, "target": 1, "dist": )" +
                length + "}]}"};
    };
    for (const std::string& text : graphs("90"))
    {
        EXPECT_EQ(MillisBetween(TopologyOf(text), "0", "1"), 0.45);
        EXPECT_TRUE(WarnsOf(TopologyOf(text), {"'200'", "place on Earth", "read as km"}));
    }
    for (const std::string& text : graphs("10007.5"))
    {
        EXPECT_TRUE(IsRefusedTopology(text, {"'200'", "place on Earth", "as if they were"}));
    }
}

TEST(Graph, TakesPositionsAsDegreesOnlyWhenTold)
{
    const std::string text = R"({"nodes": [{"id": 0, "pos": [0, 0]}, {"id": 1, "pos": [10, 0]}],
                                 "edges": [{"source": 0, "target": 1}]})";
    EXPECT_TRUE(IsRefusedTopology(text, {"longitude = \"pos.x\""}));
    const Topology topology =
        TopologyOf(text, {{}, {{"longitude", "pos.x"}, {"latitude", "pos.y"}}});
    EXPECT_NEAR(MillisBetween(topology, "0", "1"), 10 * KM_PER_DEGREE * 0.005, 1e-6);
}

} // namespace
} // namespace ns3::fever
