#include "topology-checks.h"

namespace ns3::fever
{
namespace
{

TopologyOptions
LaidOutAs(const char* layout)
{
    return TopologyOptionsOf({}, layout, {}, {});
}

/// Each has four sites. Round trips are 70 ms from the first to the second, and 26 ms from the
/// third to the fourth.
void
ExpectTheFourSites(std::initializer_list<const char*> texts, const char* warning)
{
    for (const char* text : texts)
    {
        SCOPED_TRACE(text);
        Topology topology;
        EXPECT_NO_THROW(topology = TopologyOf(text));
        EXPECT_EQ(topology.sites.size(), 4U);
        if (topology.sites.size() == 4)
        {
            EXPECT_TRUE(topology.delay[0][1] == Duration::Millis(35));
            EXPECT_TRUE(topology.delay[2][3] == Duration::Millis(13));
            EXPECT_TRUE(WarnsOf(topology, {warning}));
        }
    }
}

TEST(Layout, AMatrixNeedsNoNamesWhateverItsDiagonal)
{
    ExpectTheFourSites(
        {"0 70 50 30\n70 0 44 90\n50 44 0 26\n30 90 26 0\n",
         ",70,50,30\n70,,44,90\n50,44,,26\n30,90,26,\n",
         "\t70\t50\t30\n70\t\t44\t90\n50\t44\t\t26\n30\t90\t26",
         "- 70 50 30\n70 - 44 90\n50 44 - 26\n30 90 26 -\n",
         "-1 70 50 30\n70 -1 44 90\n50 44 -1 26\n30 90 26 -1\n",
         "NaN 70 50 30\n70 NaN 44 90\n50 44 nan 26\n30 90 26 NaN\n",
         "2 70 50 30\n71 60 44 90\n50 45 1 26\n30 90 27 3\n",
         "99 70 50 30\n71 99 44 90\n50 45 99 26\n30 90 27 99\n",
         "0 70,0 50,5 30\n70 0 44,5 90\n50,5 44 0 26,0\n30,5 90 26 0\n",
         "0 \t70  50 30\n70\t0 44 90\n50 44\t0 26\n30 90 26\t0\n",
         "0e0 7e1 5e1 3e1\n7e1 0e0 4e1 9e1\n5e1 4e1 0e0 2.6e1\n3e1 9e1 2.6e1 0e0\n",
         "[[0,70,50,30],[70,0,44,90],[50,44,0,26],[30,90,26,0]]",
         "```json\n[[0,70,50,30],\n[70,0,44,90],\n[50,44,0,26],\n[30,90,26,0]]\n```\n",
         "[[null,70,50,30],[70,null,44,90],[50,44,null,26],[30,90,26,null]]",
         R"({"unit": "s", "m": [[0,0.07,1,1],[1,0,1,1],[1,1,0,0.026],[1,1,1,0]]})"},
        "matrix of 4 sites with no names");
}

TEST(Layout, AMatrixMayHaveTitlesASizeAndNotes)
{
    ExpectTheFourSites({"delay (s)\n0 0.07 1 1\n1 0 1 1\n1 1 0 0.026\n1 1 1 0\n",
                        "s\n0 0.07 1 1\n1 0 1 1\n1 1 0 0.026\n1 1 1 0\n",
                        "Round trips in seconds\n0 0.07 1 1\n1 0 1 1\n1 1 0 0.026\n1 1 1 0\n",
                        "rtt (us),,,\n,70000,5,5\n70000,,5,5\n5,5,,26000\n5,5,26000,\n",
                        "rtt from row to\n0 70 50 30\n70 0 44 90\n50 44 0 26\n30 90 26 0\n",
                        "% slice 7\n4\n0 70 50 30\n70 0 44 90\n50 44 0 26\n30 90 26 0\n",
                        "slice 7 2\n4 4\n0 70 50 30\n70 0 44 90\n50 44 0 26\n30 90 26 0\n",
                        "0 70 50 30\n70 0 44 90\n50 44 0 26\n30 90 26 0\nMeasured in May 2031\n"},
                       "numbered from 0");
}

TEST(Layout, AMatrixMayBeAsRPandasOrMatlabWroteIt)
{
    ExpectTheFourSites(
        {"\"\",V1,V2,V3,V4\n1,0,70,50,30\n2,70,0,44,90\n3,50,44,0,26\n4,30,90,26,0\n",
         "0,1,2,3\n0.5,70,50,30\n70,0.5,44,90\n50,44,0.5,26\n30,90,26,0.5\n",
         "61 17 305 94\n0 70 50 30\n70 0 44 90\n50 44 0 26\n30 90 26 0\n",
         "Inf 70 50 30\n70 Inf 44 90\n50 44 Inf 26\n30 90 26 Inf\n"},
        "of 4 sites");
}

TEST(Layout, ATriangleOrPairsMayOpenWithTheirSize)
{
    ExpectTheFourSites({"4\n70\n50 44\n30 90 26\n", "4\n70 50 30\n44 90\n26\n"},
                       "a triangle of 4 sites");
    ExpectTheFourSites({"4 6\n0 1 70\n0 2 50\n0 3 30\n1 2 44\n1 3 90\n2 3 26\n"}, "pairs of sites");
}

TEST(Layout, NumbersThatMayNameSitesAreNotTakenForDelays)
{
    for (const char* text : {"-,701,3356,174\n701,-,80,120\n3356,80,-,60\n174,120,60,-\n",
                             ",10,20,30\n10,,80,120\n20,80,,60\n30,120,60,\n",
                             "0,1,2,3\n1,0,80,120\n2,80,0,60\n3,120,60,0\n"})
    {
        EXPECT_TRUE(IsRefusedTopology(text, {"more than one way", "\"square\"", "\"matrix\""}));
        EXPECT_TRUE(ParseTopology({"wan", text}, LaidOutAs("square")).delay[0][1] ==
                    Duration::Millis(40));
    }
    EXPECT_TRUE(
        IsRefusedTopology("round,i,j,rtt\n0,1,2,80\n0,2,3,60\n1,1,3,120\n1,2,1,80\n1,3,2,60\n",
                          {"unclear", "network.columns"}));
}

TEST(Layout, AMatrixWithTextInItsRowsIsNotTakenForPairs)
{
    EXPECT_TRUE(IsRefusedTopology("0,80,80,lost\n80,0,60,lost\n80,60,0,lost\n80,60,95,0\n",
                                  {"line 1", "'lost'", "matrix"}));
    EXPECT_TRUE(IsRefusedTopology("0 9 9 9;\n9 0 9 9;\n9 9 0 9;\n9 9 9 0;\n", {"line 1", "'9;'"}));
}

TEST(Layout, ATriangleWillDoWithOrWithoutItsDiagonal)
{
    ExpectTheFourSites({"0\n70 0\n50 44 0\n30 90 26 0\n",
                        "0 70 50 30\n0 44 90\n0 26\n0\n",
                        "0,70,50,30\n,0,44,90\n,,0,26\n,,,0\n",
                        "0 70 50 30\n0 0 44 90\n0 0 0 26\n0 0 0 0\n"},
                       "a matrix of 4 sites");
    ExpectTheFourSites({"70\n20 44\n10 20 26\n", ",70,20,10\n,,44,20\n,,,26\n,,,\n"},
                       "without its diagonal");
}

TEST(Layout, NamesMayBeNumbersOrStandOnOneSideOnly)
{
    ExpectTheFourSites({",0,1,2,3\n0,0,70,50,30\n1,70,0,44,90\n2,50,44,0,26\n3,30,90,26,0\n",
                        ",1,2,3,4\n1,,70,50,30\n2,70,,44,90\n3,50,44,,26\n4,30,90,26,\n",
                        ",9,5,7,8\n9,0,70,50,30\n5,70,0,44,90\n7,50,44,0,26\n8,30,90,26,0\n",
                        "1 2 3 4\n1 0 70 50 30\n2 70 0 44 90\n3 50 44 0 26\n4 30 90 26 0\n",
                        "0,1,2,3\n0,70,50,30\n70,0,44,90\n50,44,0,26\n30,90,26,0\n",
                        "1,0,70,50,30\n2,70,0,44,90\n3,50,44,0,26\n4,30,90,26,0\n",
                        "4\na 0 70 50 30\nb 70 0 44 90\nc 50 44 0 26\nd 30 90 26 0\n"},
                       "named by");
    const Topology named = TopologyOf("a,b,c\n,70,50\n70,,44\n50,44,\n");
    EXPECT_EQ(MillisBetween(named, "b", "c"), 22);
    EXPECT_EQ(named.warnings, std::vector<std::string>());
    EXPECT_TRUE(WarnsOf(TopologyOf("Slice one\n0 8\n8 0\n"), {"named by the row above"}));
    EXPECT_EQ(MillisBetween(TopologyOf("LON,LAT,NYC\n0,30,70\n30,0,90\n70,90,0\n"), "LON", "LAT"),
              15);
}

TEST(Layout, PairsMayNumberTheirSites)
{
    for (const char* text : {"src,dst,rtt\n1,2,4\n2,3,6\n3,1,8\n",
                             "ms,id_a,id_b\n4,1,2\n6,2,3\n8,3,1\n",
                             "i,j,ms\n1,2,4\n2,3,6\n3,1,8\n",
                             "from to rtt (us)\n1 2 4000\n2 3 6000\n3 1 8000\n",
                             "1 2 4\n2 3 6\n3 1 8\n",
                             "3 3\n1 2 4\n2 3 6\n3 1 8\n",
                             "Pings of May, rtt in us\n1 2 4000\n2 1 4000\n2 3 6000\n3 1 8000\n",
                             "from,to,rtt\n1,1,\n1,2,4\n2,3,6\n3,1,8\n",
                             ",a,b,latency\n0,1,2,4\n1,2,3,6\n2,3,1,8\n",
                             "from,to,probe,rtt\n1,2,p,4\n2,3,p,6\n3,1,p,8\n",
                             R"({"pings": [[1,2,4],[2,3,6],[3,1,8]]})"})
    {
        SCOPED_TRACE(text);
        Topology topology;
        ASSERT_NO_THROW(topology = TopologyOf(text));
        EXPECT_EQ(topology.sites.size(), 3U);
        EXPECT_EQ(MillisBetween(topology, "1", "2"), 2);
        EXPECT_EQ(MillisBetween(topology, "2", "3"), 3);
    }
}

TEST(Layout, TwoReadingsThatFitAreRefusedUntilOneIsChosen)
{
    const std::string three = "1,2,30\n2,1,40\n3,2,1\n";
    EXPECT_TRUE(IsRefusedTopology(three, {"more than one way", "\"matrix\"", "\"pairs\""}));
    EXPECT_EQ(MillisBetween(TopologyOf(three, LaidOutAs("matrix")), "1", "2"), 20);
    EXPECT_EQ(MillisBetween(TopologyOf(three, LaidOutAs("pairs")), "1", "2"), 15);

    const std::string networks = ",701,3356,2914\n701,,8,6\n3356,8,,4\n2914,6,4,\n";
    EXPECT_TRUE(IsRefusedTopology(networks, {"\"square\"", "3 sites", "\"matrix\"", "4 sites"}));
    EXPECT_EQ(MillisBetween(TopologyOf(networks, LaidOutAs("square")), "701", "3356"), 4);
    EXPECT_EQ(MillisBetween(TopologyOf(networks, LaidOutAs("matrix")), "0", "2"), 3356 / 2);

    const std::string triangle = "2\n30 4\n50 70 6\n";
    EXPECT_TRUE(IsRefusedTopology(triangle, {"\"matrix\"", "\"triangle\""}));
    EXPECT_EQ(MillisBetween(TopologyOf(triangle, LaidOutAs("matrix")), "0", "1"), 15);
    EXPECT_EQ(MillisBetween(TopologyOf(triangle, LaidOutAs("triangle")), "0", "1"), 1);
}

TEST(Layout, WhatIsStatedIsNotWarnedOf)
{
    const std::string matrix = "0 0.25\n0.5 0\n";
    EXPECT_TRUE(WarnsOf(TopologyOf(matrix), {"network.layout", "round trips in ms"}));
    const Topology topology = TopologyOf(matrix, TopologyOptionsOf("one-way", "matrix", "s", {}));
    EXPECT_EQ(MillisBetween(topology, "0", "1"), 250);
    EXPECT_EQ(topology.warnings, std::vector<std::string>());

    const Topology overruled =
        TopologyOf("from,to,rtt_ms\na,b,800\nb,a,2 ms\n", TopologyOptionsOf({}, {}, "us", {}));
    EXPECT_EQ(MillisBetween(overruled, "a", "b"), 0.4);
    EXPECT_EQ(MillisBetween(overruled, "b", "a"), 1);
    EXPECT_TRUE(WarnsOf(overruled, {"a different unit from network.unit"}));
}

TEST(Layout, ALayoutThatTheFileLacksIsRefused)
{
    const std::string pairs = "from,to,rtt\na,b,4\nb,a,4\n";
    for (const char* layout : {"square", "matrix", "triangle"})
    {
        EXPECT_TRUE(IsRefusedTopology(pairs, {layout, "remove it"}, LaidOutAs(layout)));
    }
    EXPECT_TRUE(IsRefusedTopology(pairs, {"latitude"}, LaidOutAs("sites")));
    EXPECT_TRUE(IsRefusedTopology("graph [ node [ id 0 ] ]", {"not apply"}, LaidOutAs("pairs")));
    EXPECT_TRUE(IsRefusedTopology(R"([{"from": "a", "to": "b", "rtt": 4}])",
                                  {"matrix"},
                                  LaidOutAs("matrix")));
}

TEST(Layout, NumbersInNoShapeAreRefusedWithTheReason)
{
    EXPECT_TRUE(IsRefusedTopology("0 7 5 3\n7 0 4\n5 4 0 2\n3 9 2 0\n", {"line 2", "3 cells"}));
    EXPECT_TRUE(IsRefusedTopology("0 7 5 3\n7 0 4 9\n", {"2 rows", "4 numbers"}));
    EXPECT_TRUE(IsRefusedTopology(",inf,5,3\n7,,4,9\n5,4,,2\n3,9,2,\n", {"line 1", "'inf'"}));
    EXPECT_TRUE(IsRefusedTopology("#REF!,7.5,5\n7.5,0,4\n5,4,0\n", {"line 1", "'#REF!'"}));
    EXPECT_TRUE(IsRefusedTopology("0 7 5\n7 0 fast\n5 4 0\n", {"line 2", "'fast'"}));
    EXPECT_TRUE(IsRefusedTopology("0 7 5\n7 0 4\n5 4 0\n0 8 6\n8 0 5\n6 5 0\n",
                                  {"line 4", "several tables"}));
    const std::string places = "1,59.9,10.8\n2,48.9,2.4\n3,51.5,40.1\n";
    EXPECT_TRUE(IsRefusedTopology(places, {"diagonal is not small", "\"matrix\""}));
    EXPECT_EQ(TopologyOf("id,lat,lon\n" + places).basis, "distance model");
}

TEST(Layout, PairsMayOpenWithRowsThatHaveNoDelay)
{
    for (const char* first : {"a,a,\n", "a,c,\n", "a,a,\na,c,-\n", "b,b,n/a\na,a,\n"})
    {
        const Topology topology =
            TopologyOf(std::string("from,to,rtt\n") + first + "a,b,10\nb,a,12\nb,c,4\nc,a,6\n");
        EXPECT_EQ(MillisBetween(topology, "a", "b"), 5) << first;
        EXPECT_EQ(MillisBetween(topology, "b", "a"), 6) << first;
    }
}

TEST(Layout, ARowOfPairsIsNoHeader)
{
    EXPECT_EQ(MillisBetween(TopologyOf("src,dst,rtt\ngw,2,3\n2,3,6\n3,gw,8\n"), "gw", "2"), 1.5);
    EXPECT_EQ(
        MillisBetween(TopologyOf("from,to,rtt,state\na,a,,ok\na,b,4,ok\nb,a,6,ok\n"), "a", "b"),
        2);
}

TEST(Layout, NamesMayHoldTheMarksThatPartOtherTables)
{
    EXPECT_EQ(MillisBetween(TopologyOf("a,x b,y 6\na,x c,z 8\nb,y c,z 9\n"), "a,x", "b,y"), 3);
    EXPECT_EQ(MillisBetween(TopologyOf("x|a,x|b,6\nx|b,x|a,8\n"), "x|b", "x|a"), 4);
    EXPECT_EQ(MillisBetween(TopologyOf("Site 1, Site 2, 6\n"), "Site 1", "Site 2"), 3);
}

TEST(Layout, MarkdownLosesItsMarkupAndItsProse)
{
    std::string page = "# Delays\n\n";
    for (int i = 0; i < 30; ++i)
    {
        page += "\"Fast, or slow, as it comes.\n";
    }
    page += "Site|City\n-|-\na|Elm\nb|Oak\n\n";
    page += "Round trips (us):\n\n| | `a` | [b](b.md) |\n|-|-|-|\n| **a** | | **8000** |\n";
    const Topology topology = TopologyOf(page + "| _b_ | 6000 | |\n\nThat is all, for now.\n");
    EXPECT_EQ(topology.sites, (std::vector<std::string>{"a", "b"}));
    EXPECT_EQ(MillisBetween(topology, "a", "b"), 4);
    EXPECT_TRUE(IsRefusedTopology(page + "| b | slow | |\n", {"line 43", "'slow'"}));
}

TEST(Layout, TablesThatAreCutFromOneAreJoined)
{
    for (const char* text : {"## One\n|From|a|b|\n|---|---|---|\n|a||2|\n|b|4||\n|c|6|8|\n"
                             "## Two\n|From|c|\n|---|---|\n|a|10|\n|b|12|\n|c||\n",
                             ",a,b\na,0,2\nb,4,0\nc,6,8\n\n,c\na,10\nb,12\nc,0\n",
                             ",a,b,c\na,0,2,10\n,a,b,c\nb,4,0,12\nc,6,8,0\n"})
    {
        const Topology topology = TopologyOf(text);
        EXPECT_EQ(MillisBetween(topology, "a", "c"), 5) << text;
        EXPECT_EQ(MillisBetween(topology, "c", "a"), 3) << text;
        EXPECT_TRUE(WarnsOf(topology, {"2 tables"}));
    }
    const std::string first = ",a,b\na,0,2\nb,4,0\n";
    EXPECT_TRUE(IsRefusedTopology(first + ",a,b\na,0,3\nb,5,0\n", {"line 4", "several tables"}));
    EXPECT_TRUE(IsRefusedTopology(first + "rtt (us)\n,c\na,3000\nb,5000\nc,0\n",
                                  {"line 5", "several tables", "unit"}));
}

TEST(MissingPairs, ZeroMinusOneAndNanAreNotMeasured)
{
    for (const std::string mark : {"0", "0.000", "-1", "-1.0", "NaN"})
    {
        std::string text = ",a,b,c\na,0,10,";
        text.append(mark).append("\nb,10,0,4\nc,").append(mark).append(",4,0\n");
        const Topology topology = TopologyOf(text);
        EXPECT_EQ(MillisBetween(topology, "a", "c"), (10 + 4) / 2);
        EXPECT_TRUE(WarnsOf(topology, {"not measured", "'a' to 'c', 'c' to 'a'"}));
    }
}

} // namespace
} // namespace ns3::fever
