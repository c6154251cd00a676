#include "topology-checks.h"
#include "topology/topology-summary.h"

#include <nlohmann/json.hpp>

namespace ns3::fever
{
namespace
{

/// Each of these gives round trips of 10.5 ms from a to b, and 30 ms back.
void
ExpectTheTwoSites(std::initializer_list<const char*> texts, bool quietly = true)
{
    for (const char* text : texts)
    {
        SCOPED_TRACE(text);
        const Topology topology = TopologyOf(text);
        EXPECT_EQ(topology.sites.size(), 2U);
        EXPECT_EQ(MillisBetween(topology, "a", "b"), 10.5 / 2);
        EXPECT_EQ(MillisBetween(topology, "b", "a"), 30.0 / 2);
        EXPECT_EQ(topology.warnings.empty(), quietly) << testing::PrintToString(topology.warnings);
    }
}

TEST(SquareTable, IsTheSameHoweverItWasSaved)
{
    ExpectTheTwoSites({",a,b\na,0,10.5\nb,30,0\n",
                       "From/to,B,A\na,10.5,\nb,-,30",
                       "Latency in US regions, 2024\n\n;a;b;\na;0;10,5;\n;;;\nb;30;0;\n",
                       "\ta\tb\na\t\t10.5 ms\nb\t0.03s\t\n",
                       "a,b\na,0,10.5\nb,30,0\n",
                       "2031,a,b\na,0,10.5\nb,30,0\n",
                       "a,b\n0,10.5\n30,0\n",
                       "Amazon's, probed every few seconds\n,a,b\na,0,10.5\nb,30,0\n",
                       "a,b,site\n0,10.5,a\n30,0,b\n",
                       ";a;b\na;0;10.500\nb;30.000;0\n",
                       "rtt (µs),a,b\na,0,10500\nb,30000,0\n",
                       "rtt（us）,a,b\na,0,10500\nb,30000,0\n",
                       "# Round trips in seconds\n,a,b\na,0,0.0105\nb,0.03,0\n",
                       ",a,b\n,us,us\na,0,10500\nb,30000,0\n"});
}

TEST(SquareTable, SkipsNotesAndTotalsWithAWarning)
{
    ExpectTheTwoSites({",a,b,Total\na,0,10.5,10.5\nb,30,0,30\nTotal,30,10.5,40.5\n",
                       ",a,b\na,0,10.5\nb,30,0\nMeasured in May\n",
                       "id,name,a,b\n1,a,0,10.5\n2,b,30,0\n"},
                      false);
}

TEST(SquareTable, WithoutNamesIsNumbered)
{
    const Topology topology = TopologyOf("0,10,20\n10,0,30\n20,30,0\n");
    EXPECT_EQ(MillisBetween(topology, "1", "2"), 15);
    EXPECT_TRUE(WarnsOf(topology, {"numbered from 0"}));
}

TEST(SquareTable, IsOneWayIfTheOptionOrElseItsTitleSays)
{
    const std::string table = ",a,b\na,0,10\nb,10,0\n";
    EXPECT_EQ(MillisBetween(TopologyOf(table, {false}), "a", "b"), 10);
    EXPECT_EQ(MillisBetween(TopologyOf("One-way delay\n" + table), "a", "b"), 10);
    const Topology overruled = TopologyOf("One-way delay\n" + table, {true});
    EXPECT_EQ(MillisBetween(overruled, "a", "b"), 5);
    EXPECT_TRUE(WarnsOf(overruled, {"network.values says otherwise"}));
}

TEST(SquareTable, TakesTheDefaultForAnEmptyOrZeroDiagonal)
{
    const Topology topology = TopologyOf(",a,b,c\na,,9,9\nb,9,0,9\nc,9,9,3\n");
    EXPECT_EQ(topology.assumedLocalDelay, (std::vector{true, true, false}));
    EXPECT_EQ(MillisBetween(topology, "b", "b"), 0.25);
    EXPECT_EQ(MillisBetween(topology, "c", "c"), 1.5);
}

TEST(SquareTable, RefusesAnUnfitDelayByItsLine)
{
    for (const std::string cell : {"-4", "inf", "0.0001", "1e9", "fast", "3 km"})
    {
        EXPECT_TRUE(IsRefusedTopology(",a,b\na,0,10\nb," + cell + ",0\n",
                                      {"wan, line 3", "'b' to 'a'", cell}));
    }
    EXPECT_TRUE(IsRefusedTopology(",a,b\na,0,\"1,234\"\nb,9,0\n", {"line 2", "thousands"}));
}

TEST(SquareTable, RefusesRowsThatWouldShiftOrRepeatDelays)
{
    EXPECT_TRUE(IsRefusedTopology(",a,b,c\na,0,9\nb,9,0,9\nc,9,9,0\n", {"line 2", "3 cells"}));
    EXPECT_TRUE(IsRefusedTopology(",a,b\na,0,9,5\nb,9,0\n", {"line 2", "4 cells"}));
    EXPECT_TRUE(IsRefusedTopology(",a,b\na,0,9\nb,9,0\nA,0,8\n", {"line 4", "two rows"}));
    EXPECT_TRUE(IsRefusedTopology(",a,b,Tokio\na,0,9,9\nb,9,0,9\nTokyo,9,9,0\n", {"spell them"}));
}

TEST(SquareTable, WarnsOfNumbersThatSeemNotToBeMilliseconds)
{
    EXPECT_TRUE(WarnsOf(TopologyOf(",a,b\na,0,0.08\nb,0.08,0\n"), {"units of 1 ms"}));
    EXPECT_TRUE(WarnsOf(TopologyOf(",a,b\na,0,80000\nb,80000,0\n"), {"units of 1 ms"}));
}

TEST(MissingPairs, ADirectionTakesTheOthersAndMeasuredPathsAreNeverShortened)
{
    const Topology topology = TopologyOf(",a,b,c\na\nb,2\nc,100,4\n");
    EXPECT_EQ(MillisBetween(topology, "a", "c"), 50);
    EXPECT_TRUE(WarnsOf(topology, {"3 missing directions", "'a' to 'c'"}));
}

TEST(MissingPairs, BothWaysTakeTheFastestDetourThroughOneSite)
{
    const Topology topology = TopologyOf("from,to,ms\na,b,2\nb,d,40\na,c,10\nc,d,20\nb,c,2\n");
    EXPECT_EQ(MillisBetween(topology, "a", "d"), (10 + 20) / 2);
    EXPECT_TRUE(WarnsOf(topology, {"1 pair missing both ways", "'a' to 'd'"}));
    EXPECT_TRUE(IsRefusedTopology("from,to,ms\na,b,2\nc,d,2\n", {"'a' to 'c'", "add the pair"}));
}

TEST(MissingPairs, ASiteWithNoDelaysIsLeftOut)
{
    const Topology topology = TopologyOf(",a,x,b\na,0,,10\nx,,0,\nb,30,,0\n");
    EXPECT_EQ(topology.sites, (std::vector<std::string>{"a", "b"}));
    EXPECT_EQ(MillisBetween(topology, "b", "a"), 15);
    EXPECT_TRUE(WarnsOf(topology, {"left out", "'x'"}));
}

TEST(LongTable, IsFoundByItsShape)
{
    ExpectTheTwoSites({"source,target,rtt\na,b,10.5\nb,a,30\n",
                       "ping;von;nach\n10,5;a;b\n30;b;a\n",
                       "to,from,latency_us,loss\nb,a,10500,0\na,b,30000,0\n",
                       ",date,x,y,ms\n0,2024-05-01,a,b,10.5\n1,2024-05-01,b,a,30\n",
                       "from,to,value,unit\na,b,10.5,ms\nb,a,0.03,s\n",
                       "src_cloud,dst_cloud,src,dst,rtt\nx,x,a,b,10.5\nx,x,b,a,30\n"});
    ExpectTheTwoSites({"a,b,10.5\nb,a,30\n",
                       "from,to,min,avg,max\na,b,1,10.5,99\nb,a,1,30,99\n",
                       "from,to,ms\na,b,10\nb,a,30\na,b,900\na,b,10.5\n"},
                      false);
}

TEST(LongTable, TakesNamedColumnsWhereItCannotTell)
{
    const std::string table = "x,y,idle,busy\na,b,10,20\nb,a,30,40\n";
    EXPECT_TRUE(IsRefusedTopology(table, {"'idle', 'busy'", "network.columns"}));
    const Topology topology = TopologyOf(table, {{}, {{"source", "Y"}, {"value", "busy"}}});
    EXPECT_EQ(MillisBetween(topology, "a", "b"), 20);
    EXPECT_TRUE(IsRefusedTopology(table, {"did you mean 'busy'"}, {{}, {{"value", "bussy"}}}));
    EXPECT_TRUE(IsRefusedTopology(table, {"did you mean 'value'"}, {{}, {{"valeu", "busy"}}}));
    EXPECT_TRUE(IsRefusedTopology(",a,b\na,0,9\nb,9,0\n", {"not apply"}, {{}, {{"value", "a"}}}));
    EXPECT_TRUE(IsRefusedTopology("from,to,distance\na,b,100\n", {"seems to hold delays"}));
}

TEST(JsonTable, IsFoundByItsShape)
{
    ExpectTheTwoSites({
        R"({"a": {"b": 10.5}, "b": {"a": "30 ms", "b": null}})",
        R"({"meta": {"unit": "us", "n": 2}, "data": {"a": {"b": 10500}, "b": {"a": 30000}}})",
        R"({"unit": "s", "a": {"b": 0.0105}, "b": {"a": 0.03}})",
        R"({"a": {"b": {"rtt": 10.5}}, "b": {"a": {"rtt": 30}}})",
        R"([{"from": "a", "to": "b", "ms": 10.5}, {"to": "a", "from": "b", "ms": 30}])",
        "{\"x\": \"a\", \"y\": \"b\", \"ms\": 10.5}\n{\"x\": \"b\", \"y\": \"a\", \"ms\": 30}\n",
        R"([{"region": "a", "all": [{"other": "b", "mean": 10.5}]},
            {"region": "b", "all": [{"other": "a", "mean": 30}]}])",
        R"([{"name": "a", "n": 7, "rtt": {"b": 10.5}}, {"name": "b", "n": 9, "rtt": {"a": 30}}])",
        R"({"names": ["a", "b"], "matrix": [[0, 10.5], [30, 0]]})",
        R"([["", "a", "b"], ["a", 0, 10.5], ["b", 30, 0]])",
    });
}

TEST(JsonTable, TakesPythonsNanForAMissingValue)
{
    const Topology topology = TopologyOf(R"(// 19" racks
        {"NaN \"x": {"b": NaN}, /* " */ "b": {"b": NaN, "NaN \"x": 30}})");
    EXPECT_EQ(MillisBetween(topology, "NaN \"x", "b"), 15);
    EXPECT_TRUE(WarnsOf(topology, {"opposite direction"}));
    EXPECT_TRUE(IsRefusedTopology("{\"a\": NaN,\n\"b\": \"c\\", {"line 2", "not valid JSON"}));
}

TEST(JsonTable, WarnsOfAUnitThatItDoesNotKnow)
{
    const auto with = [](const std::string& field) {
        return TopologyOf("{" + field + R"(, "sites": ["a", "b"], "rtt": [[0, 40], [40, 0]]})");
    };
    EXPECT_TRUE(WarnsOf(with(R"("unit": "ticks")"), {"'unit' is 'ticks'", "ns, us, ms or s"}));
    for (const char* field : {R"("unit": "Microseconds")", R"("distance_unit": "km")"})
    {
        EXPECT_FALSE(WarnsOf(with(field), {"unit"})) << field;
    }
}

TEST(LongTable, MayBeginWithPairsThatWereNotMeasured)
{
    for (const std::string first : {"a,b,\n", "a,b,n/a\n", "a,b,NaN\n", "a,a,\na,b,\n"})
    {
        EXPECT_EQ(MillisBetween(TopologyOf("from,to,rtt\n" + first + "a,c,8\nb,c,10\n"), "a", "b"),
                  9)
            << first;
    }
}

TEST(LongTable, PointsToARowThatLacksASite)
{
    EXPECT_TRUE(IsRefusedTopology(
        R"([{"from": "a", "to": "b", "rtt": 5}, {"from": "b", "to": "c", "rtt": 6}, {"from": "c", "rtt": 7}])",
        {"the delay '7'", "under 'to'"}));
}

TEST(LongTable, WarnsOfALinkWithNoDelay)
{
    const Topology topology =
        TopologyOf("from,to,delay\na,a,\na,b,n/a\nb,c,9\na,c,8\n", {.links = true});
    EXPECT_EQ(MillisBetween(topology, "a", "b"), 17);
    EXPECT_TRUE(WarnsOf(topology, {"skipped 1 row", "'a' to 'b'"}));
}

TEST(JsonTable, RefusesBrokenJson)
{
    EXPECT_TRUE(IsRefusedTopology("{\"a\":\n{\"b\": Infinity}}", {"line 2", "not valid JSON"}));
    EXPECT_TRUE(IsRefusedTopology(R"({"a": {"b": 1, "b": 2}})", {"'b' appears twice in 'a'"}));
    EXPECT_TRUE(IsRefusedTopology(std::string(100'000, '['), {"nested"}));
    EXPECT_TRUE(IsRefusedTopology("{}", {"no delays or coordinates"}));
}

TEST(SiteList, FollowsTheDistanceModel)
{
    for (const char* text : {"name,latitude,longitude\na,0,-30\nb,0,60\n",
                             "name lat lon notes\na 0 -30\nb 0 60\n",
                             "id;lng;lat;city\n1;30,0° W;0;a\n2;60 E;0;b\nTotal;30;0;\n",
                             R"({"a": {"lat": -30, "lon": 5}, "b": {"lat": 60, "lon": 5}})",
                             R"([{"id": "a", "at": {"lat": 0, "lon": 135}},
                                 {"id": "b", "at": {"lat": 0, "lon": -135}}])"})
    {
        const Topology topology = TopologyOf(text);
        EXPECT_EQ(topology.sites.size(), 2U) << text;
        EXPECT_NEAR(MillisBetween(topology, "a", "b"), (6 + 0.0152 * 90 * KM_PER_DEGREE) / 2, 1e-6);
        EXPECT_EQ(topology.basis, "distance model");
    }
}

TEST(SiteList, NamesTheSitesThatItCannotPlace)
{
    EXPECT_TRUE(
        WarnsOf(TopologyOf("name,lat,lon\na,0,0\nb,-,-\n"), {"without coordinates", "'b'"}));
    EXPECT_TRUE(IsRefusedTopology("name,lat,lon\na,0,0\nb,139,35\n", {"line 3", "degrees"}));
    EXPECT_TRUE(IsRefusedTopology("name,lat,lon\na,0,0\nA,1,1\n", {"line 3", "two sites"}));
    std::string many = "name,lat,lon\n";
    for (std::size_t i = 0; i <= MAX_SITES; ++i)
    {
        many += "s" + std::to_string(i) + ",0,0\n";
    }
    EXPECT_TRUE(IsRefusedTopology(many, {"more than 2000 sites"}));
}

TEST(LightCheck, WarnsWhereCoordinatesOrRegionCodesTell)
{
    // A quarter of the equator takes 50 ms in fibre; Virginia to Ireland 27 ms.
    const std::string pair = "from,to,from_lat,from_lon,to_lat,to_lon,rtt\na,b,0,0,0,90,";
    EXPECT_TRUE(WarnsOf(TopologyOf(pair + "80\n"), {"light", "'a' to 'b'"}));
    EXPECT_FALSE(WarnsOf(TopologyOf(pair + "101\n"), {"light"}));
    const std::string regions = "from,to,ms\nus-east-1,eu-west-1,34\n";
    EXPECT_TRUE(WarnsOf(TopologyOf(regions), {"light", "network.values"}));
    EXPECT_FALSE(WarnsOf(TopologyOf(regions, {false}), {"light"}));
}

TEST(Jitter, IsTheOneWayExcessOfTheP90)
{
    Topology topology = TopologyOf(",a,b,c\na,2,10,20\nb,10,0,30\nc,20,30,0\n");
    AddJitter(topology, {"p90", ",B,A\nB,1,14\nA,18,3\nc,,26\n"}, {});
    const auto micros = [&](int from, int to) {
        return static_cast<int>(topology.jitter[from][to].ns / 1000);
    };
    EXPECT_EQ(micros(0, 1), 4000);
    EXPECT_EQ(micros(1, 0), 2000);
    EXPECT_EQ(micros(0, 0), 500);
    EXPECT_EQ(micros(1, 1), 0);
    EXPECT_EQ(micros(0, 2), 3000);
    EXPECT_EQ(micros(1, 2), 3000);
    EXPECT_TRUE(WarnsOf(topology, {"p90: ", "opposite direction's jitter", "'a' to 'c'"}));
    EXPECT_TRUE(WarnsOf(topology, {"median jitter", "'b' to 'c'"}));
}

TEST(Jitter, MayComeFromTheSameFile)
{
    for (const char* text : {"from,to,p50,p90\na,b,10,16\n",
                             R"({"p90": {"a": {"b": 16}, "b": {"a": 16}},
                                 "p50": {"a": {"b": 10}, "b": {"a": 10}}})"})
    {
        Topology topology = TopologyOf(text);
        AddJitter(topology, {"p90", text}, {});
        EXPECT_EQ(MillisBetween(topology, "a", "b"), 5);
        EXPECT_TRUE(topology.jitter[0][1] == Duration::Millis(3));
    }
}

TEST(Jitter, RefusesATableThatIsNoP90OfTheFirst)
{
    const auto add = [](const char* first, const char* second) {
        return [=] {
            Topology topology = TopologyOf(first);
            AddJitter(topology, {"p90", second}, {});
        };
    };
    const char* table = "from,to,ms\na,b,10\n";
    EXPECT_TRUE(IsRefused(add(table, "from,to,ms\na,b,8\n"), {"swapped"}));
    EXPECT_TRUE(IsRefused(add(table, table), {"same delays"}));
    EXPECT_TRUE(IsRefused(add(table, "from,to,ms\nx,y,12\n"), {"no pair", "in common"}));
    EXPECT_TRUE(IsRefused(add("name,lat,lon\na,0,0\nb,0,1\n", table), {"latency tables"}));
}

TEST(FindSite, TriesTheExactNameThenAnyCaseThenAWholeWord)
{
    const Topology topology{
        {"US East (N. Virginia) us-east-1", "US East us-east-10", "Tokyo 2", "Tokyo"}};
    EXPECT_EQ(FindSite(topology, "us-east-1"), 0U);
    EXPECT_EQ(FindSite(topology, "virginia"), 0U);
    EXPECT_EQ(FindSite(topology, "TOKYO"), 3U);
    EXPECT_TRUE(IsRefused([&] { FindSite(topology, "US East"); }, {"could mean"}));
    EXPECT_TRUE(IsRefused([&] { FindSite(topology, "Tokio"); }, {"did you mean 'Tokyo'"}));
}

TEST(Notation, StatedOneWayDelaysAreNotHalvedAgain)
{
    for (const char* text : {"from,to,1-way latency\na,b,80\n",
                             "from,to,RTT/2 (ms)\na,b,80\n",
                             "from,to,RTT / 2 us\na,b,80000\n",
                             "from,to,half_rtt\na,b,80\n",
                             R"({"one_way":true,"data":{"a":{"b":80},"b":{"a":80}}})",
                             R"({"isRoundTrip":false,"data":{"a":{"b":80},"b":{"a":80}}})"})
    {
        EXPECT_EQ(MillisBetween(TopologyOf(text), "a", "b"), 80) << text;
        EXPECT_TRUE(WarnsOf(TopologyOf(text), {"read as one-way"})) << text;
    }
    ExpectTheTwoSites({"from,to,rtt_2\na,b,10.5\nb,a,30\n",
                       "from,to,RTT/2024\na,b,10.5\nb,a,30\n",
                       R"({"one_way":false,"data":{"a":{"b":10.5},"b":{"a":30}}})",
                       R"({"rtt_smoothed":false,"data":{"a":{"b":10.5},"b":{"a":30}}})"});
}

TEST(Notation, TheCornerSaysWhichWayASquareTableRuns)
{
    const char* transposed = "To\\From,a,b\na,0,30\nb,10.5,0\n";
    ExpectTheTwoSites({transposed, "dst / src,a,b\na,0,30\nb,10.5,0\n"}, false);
    EXPECT_TRUE(WarnsOf(TopologyOf(transposed), {"from the column to the row"}));
    ExpectTheTwoSites(
        {"From\\To,a,b\na,0,10.5\nb,30,0\n", "To → / From ↓,a,b\na,0,10.5\nb,30,0\n"});
}

TEST(Notation, OnlyTheDelaysOwnColumnOfUnitsCounts)
{
    ExpectTheTwoSites({"from,to,latency,latency_unit\na,b,10500,us\nb,a,0.03,s\n",
                       "from,to,rtt,unit,TimeUnit\na,b,10500,rack,us\nb,a,30,rack,ms\n",
                       "from,to,rtt,jitter_unit\na,b,10.5,us\nb,a,30,us\n"});
}

TEST(Summary, SuggestsTwiceTheLongestDelayRoundedUp)
{
    EXPECT_TRUE(SuggestedDelta(TopologyOf("from,to,ms\na,b,200\n")) == Duration::Millis(200));
    const std::string text = TopologyText(TopologyOf("from,to,ms\na,b,20\nb,a,202\n"));
    EXPECT_TRUE(SaysAll(text, {"2 sites", "101 ms, b to a", "protocol.delta = \"500ms\""}));
}

TEST(Summary, GivesOneWaySecondsAsJsonThatReadsBack)
{
    const Topology topology = TopologyOf("from,to,ms\na,b,10\nb,a,30\nb,c,8\na,c,2\n");
    const auto json = nlohmann::json::parse(TopologyJson(topology));
    EXPECT_EQ(json["sites"], nlohmann::json({"a", "b", "c"}));
    EXPECT_EQ(json["delay"][1], nlohmann::json({0.015, 0.00025, 0.004}));
    EXPECT_EQ(json["warnings"].size(), 1U);
    const Topology again = TopologyOf(TopologyJson(topology));
    EXPECT_EQ(again.sites, topology.sites);
    EXPECT_TRUE(again.delay == topology.delay);
}

} // namespace
} // namespace ns3::fever
