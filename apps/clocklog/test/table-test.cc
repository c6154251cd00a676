#include "log-checks.h"

namespace ns3::fever
{
namespace
{

/// A table whose first offset is 2, in whatever unit the heading gives.
std::string
UnderHeading(const std::string& heading)
{
    return "time_s,\"" + heading + "\"\n0,2\n64000,2\n";
}

TEST(OffsetTable, KnowsEachSpellingOfAUnit)
{
    const std::vector<std::pair<Duration, std::vector<std::string>>> cases{
        {2_ns, {"offset_ns", "offset nanos", "Offset (nanoseconds)", "offset_nsecs", "ns_offset"}},
        {2000_ns,
         {"offset_micros",
          "offset µs",
          "offset [uS]",
          "OFFSET_US",
          "offset in micro-seconds",
          "clock-offset-us",
          "offset_us_kiln",
          "offset_microsecs"}},
        {2_ms,
         {"offset_msecs",
          "offset [ms]",
          "offsetMs",
          "Offset/ms",
          "offset (mS)",
          "ms offset",
          "offset_ms_min",
          "offset_millisecond",
          "ntp.offset_ms.mean"}},
        {2_s,
         {"offset", "offset (s)", "offset_second", "clock_offset", "min_offset", "offset_avg"}}};
    for (const auto& [start, headings] : cases)
    {
        for (const std::string& heading : headings)
        {
            EXPECT_EQ(StartOf(UnderHeading(heading)), start) << heading;
            EXPECT_THAT(LogFrom(UnderHeading(heading)).warnings, testing::IsEmpty()) << heading;
        }
    }
}

TEST(OffsetTable, ALabelIsNotAUnit)
{
    for (const std::string heading : {R"(offset_seconds{host=""a.us-east-1"",zone=""ms""})",
                                      R"({__name__=""offset_seconds"", job=""time_ns""})",
                                      "offset_seconds us-east-1",
                                      "offset us-east-1",
                                      "offset_us_west_2",
                                      "offset (ms-01)",
                                      "ns.example.org offset",
                                      "offset_s h"})
    {
        EXPECT_EQ(StartOf(UnderHeading(heading)), 2_s) << heading;
    }
    EXPECT_EQ(StartOf(UnderHeading("offset_ms kiln.example.us")), 2_ms);
    EXPECT_EQ(StartOf(UnderHeading("Offset (ms) US")), 2_ms);
    EXPECT_EQ(StartOf(UnderHeading("offset_ms region=us")), 2_ms);
    EXPECT_TRUE(IsRefusedLog(UnderHeading("offset_seconds (us)"), {"'us'", "unit = "}));
    EXPECT_TRUE(
        IsRefusedLog("t,offset_us,offset_eu\n0,1,2\n", {"'us'", "unit = "}, {.column = "us"}));
    EXPECT_EQ(StartOf("t,offset_us,offset_sd\n0,1,2\n"), 1000_ns);
}

TEST(OffsetTable, AnUnknownUnitNeverBecomesSecondsUnsaid)
{
    for (const std::string heading : {"offset_ticks",
                                      "offset (ps)",
                                      "offset [x]",
                                      "offset_fortnights",
                                      "offset (100 ns)",
                                      "Offset US",
                                      "offset_ms_us"})
    {
        EXPECT_TRUE(IsRefusedLog(UnderHeading(heading), {"a.log, line 1", "unit = "})) << heading;
        EXPECT_EQ(StartOf(UnderHeading(heading), {.unit = "ms"}), 2_ms) << heading;
    }
    EXPECT_THAT(LogFrom(UnderHeading("offset_kiln")), WarnsOf("read as seconds"));
    EXPECT_TRUE(IsRefusedLog("time_ticks,offset_ms\n0,1\n", {"'ticks'", "time_ms"}));
    EXPECT_TRUE(IsRefusedLog("# offsets in ticks\ntime,offset\n0,1\n", {"'ticks'", "title"}));
    EXPECT_TRUE(IsRefusedLog("time,offset,unit\n0,1,ticks\n", {"line 2", "'ticks'"}));
    EXPECT_TRUE(IsRefusedLog("time,offset\n0,1 ppm\n", {"line 2", "'1 ppm'"}));
    EXPECT_TRUE(IsRefusedLog("time,offset\n0,1\n", {"ns, us"}, {.unit = "furlong"}));
}

TEST(OffsetTable, TakesAUnitFromATitleARowAColumnOrACell)
{
    for (const std::string text : {"# offsets in milliseconds\ntime,offset\n0,2\n60,3\n",
                                   "Clock time offset (ms)\n\ntime,offset\n0,2\n60,3\n",
                                   "# unit: ms\n# polled every 60 seconds\ntime,offset\n0,2\n60,3",
                                   "# time in minutes, offset in us\ntime,offset\n0,2000\n1,3000",
                                   "# delay in us\n# US hosts\ntime,offset_ms\n0,2\n60,3\n",
                                   "# offsets in seconds\ntime,offset_ms\n0,2\n60,3\n",
                                   "time,offset\nmin,ms\n0,2\n1,3\n",
                                   "time,offset,unit\n0,2,ms\n60,3000,µs\n",
                                   "time,time_unit,offset,offset_unit\n0,min,2,ms\n1,min,3,ms\n",
                                   "time,offset_ms,unit\n0,2,rack 4\n60,3,rack 4\n",
                                   "time,offset\n0,2 ms\n1 min,3000µs\n"})
    {
        EXPECT_EQ(SamplesOf(text), "0:0.002 60:0.003") << text;
    }
    for (const std::string title : {"# hosts in us-east-1",
                                    "# offsets of one host, rtt in ms",
                                    "# offsets, host ms",
                                    "# offsets with millisecond resolution",
                                    "# offset in seconds, resolution in ms"})
    {
        EXPECT_EQ(StartOf(title + "\ntime,offset\n0,2\n"), 2_s) << title;
    }
    EXPECT_EQ(SamplesOf("# time and offset in ms\ntime,offset\n0,2\n500,3\n"), "0:0.002 0.5:0.003");
    EXPECT_TRUE(IsRefusedLog("time,offset_ms,unit\n0,2,us\n", {"line 2", "'us'", "remove one"}));
}

TEST(OffsetTable, RefusesExtraCellsAndSkipsMissedSamples)
{
    EXPECT_TRUE(IsRefusedLog("time_s,offset_ms\n0,7,5\n", {"line 2", "3 cells", "2 columns"}));
    const std::string text = "time_s,offset_ms\n0,2\n1,\n2,NaN\n3,null\n4\ntime_s,offset_ms\n9,3\n";
    EXPECT_EQ(SamplesOf(text), "0:0.002 9:0.003");
    EXPECT_THAT(LogFrom(text), WarnsOf("4 rows with no offset: lines 3, 4, 5, 6"));
    EXPECT_TRUE(IsRefusedLog("time_s,offset_ms\n0,\n1,NaN\n", {"no offsets under 'offset_ms'"}));
}

TEST(OffsetTable, SeveralHostsNeedAChoice)
{
    for (const std::string heading : {"host", "instance", "peer", "box"})
    {
        const std::string text =
            "t," + heading + ",offset_ms\n0,ash,1\n0,elm,5\n9,ash,2\n9,elm,6\n";
        EXPECT_TRUE(IsRefusedLog(text, {"'ash', 'elm'", "series = \"ash\""})) << heading;
        EXPECT_EQ(SamplesOf(text, {.series = "elm"}), "0:0.005 9:0.006");
        EXPECT_TRUE(IsRefusedLog(text, {"\"oak\"", "'ash', 'elm'"}, {.series = "oak"}));
    }
    EXPECT_EQ(SamplesOf("t,node,offset_ms\n0,1,1\n5,11,5\n9,1,2\n", {.series = "1"}),
              "0:0.001 9:0.002");
    EXPECT_TRUE(IsRefusedLog("t,box,offset_ms\n0,ash,1\n1,elm,5\n9,ash,2\n10,elm,6\n", {"series"}));
    const std::string wide = "Time,offset_ms ash,offset_ms elm\n0,1,\n5,,5\n9,2,6\n";
    EXPECT_TRUE(IsRefusedLog(wide, {"2 columns", "column = \"ash\""}));
    EXPECT_EQ(SamplesOf(wide, {.column = "ash"}), "0:0.001 9:0.002");
    EXPECT_EQ(SamplesOf(wide, {.series = "elm"}), "0:0.005 4:0.006");
    EXPECT_TRUE(IsRefusedLog("Time,ash,elm\n0,1,2\n", {"'ash', 'elm'", "column = "}));
    EXPECT_EQ(StartOf("Time,ash,elm\n0,1,2\n", {.column = "elm", .unit = "ms"}), 2_ms);
}

TEST(OffsetTable, NotesAndAChangeOfSourceAreNotHosts)
{
    EXPECT_EQ(SamplesOf("t,offset,note\n0,1,a\n90,1,before\n90,0,after\n99,0,a\n"),
              "0:1 90:1 90:0 99:0");
    EXPECT_EQ(SamplesOf("t,peer,offset\n0,a,0\n1,a,0\n2,b,0\n3,a,0\n"), "0:0 1:0 2:0 3:0");
}

TEST(OffsetTable, ReadsDates)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        {"2032-02-28 23:59:30", "2032-02-29 00:00:34.5"},
        {"2030-12-31T23:59:30.250Z", "2031-01-01T00:00:34.750Z"},
        {"2031-03-30T01:59:30+01:00", "2031-03-30T03:00:34.5+0200"},
        {"2031-03-04 10:00:00 +0000 UTC", "2031-03-04 04:31:04.5 -05:30"},
        {"31.03.2031 23:59:30", "01.04.2031 00:00:34.5"},
        {"3/4/2031 11:59:30 AM", "3/4/2031 12:00:34.5 PM"},
        {"1930384800", "1930384864.5"},
        {"1930384800000", "1930384864500"},
        {"1930384800000000", "1930384864500000"}};
    for (const auto& [first, second] : cases)
    {
        const std::string text = std::string("Time,offset_ms\n")
                                     .append(first)
                                     .append(",2\n")
                                     .append(second)
                                     .append(",3");
        EXPECT_EQ(SamplesOf(text), "0:0.002 64.5:0.003") << text;
    }
    EXPECT_EQ(SamplesOf("Date,Time,offset\n2031-03-04,23:59:00,0\n2031-03-05,00:01:00,1\n"),
              "0:0 120:1");
    EXPECT_EQ(SamplesOf("Time,offset\n2031-03-04 10:02,1\n2031-03-04 10:00,0\n"), "0:0 120:1");
    EXPECT_TRUE(IsRefusedLog("Time,offset\n3/4/2031 10:00,0\n4/4/2031 10:00,0\n",
                             {"line 3", "day or the month"}));
    EXPECT_TRUE(
        IsRefusedLog("Time,offset\n2031-02-28,0\n2031-02-29,0\n", {"line 3", "not a date"}));
    EXPECT_TRUE(
        IsRefusedLog("Time,offset\n2031-03-04 10:00Z,0\n2031-03-04 11:00,0\n", {"line 3", "zone"}));
}

TEST(OffsetTable, SaysWhenASeparatorMayMarkThousands)
{
    EXPECT_TRUE(IsRefusedLog("time_s;offset_us\n0;1,5\n64;-3.900\n",
                             {"line 3", "'-3.900'", "decimals or thousands"}));
}

TEST(OffsetTable, ReadsGrafanasExports)
{
    const std::string named = "sep=,\n\"Time\",\"ash:9100\"\n"
                              "2031-03-04 10:00:00,200 µs\n2031-03-04 10:00:15,-1.5 ms\n";
    EXPECT_EQ(SamplesOf(named), "0:0.0002 15:-0.0015");
    EXPECT_THAT(LogFrom(named), WarnsOf("taken from the column 'ash:9100'"));
    EXPECT_THAT(LogFrom("Time,ash\n1930384800000,2\n"), WarnsOf("read as seconds"));
    EXPECT_EQ(StartOf("Series;Time;Value\nntp_offset_ms;2031-03-04T10:00:00Z;2\n"), 2_ms);
    EXPECT_TRUE(IsRefusedLog("Time,temperature\n0,20\n", {"seems to hold offsets", "column = "}));
    // With sure units, a sudden change can only be a step.
    EXPECT_EQ(SamplesOf("Time,offset_s\n1930384800000,0\n1930384801000,3\n"), "0:0 1:0 1:3");
    EXPECT_TRUE(IsRefusedLog("Time,offset\n1930384800000,0\n1930384801000,3\n", {"10%", "units"}));
}

TEST(OffsetTable, APositiveOffsetIsBehindUnlessSomethingSaysOtherwise)
{
    EXPECT_EQ(StartOf(UnderHeading("offset_ms"), {.ahead = true}), -2_ms);
    EXPECT_EQ(StartOf(UnderHeading("ahead_ms")), -2_ms);
    const std::string chrony = UnderHeading("chrony_tracking_last_offset_seconds");
    EXPECT_EQ(StartOf(chrony), -2_s);
    EXPECT_THAT(LogFrom(chrony), WarnsOf("sign = \"behind\""));
    EXPECT_EQ(StartOf(chrony, {.ahead = false}), 2_s);
    EXPECT_THAT(LogFrom(UnderHeading("ptp_offset_ns")), WarnsOf("sign = \"ahead\""));
}

} // namespace
} // namespace ns3::fever
