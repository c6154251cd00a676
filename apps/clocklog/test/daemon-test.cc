#include "log-checks.h"

namespace ns3::fever
{
namespace
{

const std::string CHRONY_BANNER = "==========\n   Date (UTC) Time     IP Address   St   Freq ppm   "
                                  "Skew ppm     Offset\n==========\n";

std::string
TrackingRow(const std::string& time,
            const std::string& offset,
            const std::string& leap = "N",
            const std::string& remaining = "1.0e-07")
{
    return "2030-06-01 " + time + " 192.0.2.1 2 4.500 0.010 " + offset + " " + leap +
           " 1 1.0e-05 " + remaining + " 1.0e-02 1.0e-03 6.0e-03\n";
}

std::string
MeasurementRow(const std::string& time,
               const std::string& source,
               const std::string& offset,
               const std::string& tests = "111 111 1111")
{
    return "2030-06-01 " + time + " " + source + " N 2 " + tests + " 6 6 0.00 " + offset +
           " 1.0e-02 1.0e-06 1.0e-02 1.0e-03 C0000201 4B K K\n";
}

TEST(ChronyLog, TrackingCountsHowFarTheClockIsAhead)
{
    const std::string text = CHRONY_BANNER + TrackingRow("08:00:00", "0.000e+00", "?") +
                             TrackingRow("08:00:10", "3.000e-04") + CHRONY_BANNER +
                             TrackingRow("08:00:10", "3.100e-04") +
                             TrackingRow("08:01:10", "-1.000e-04") + "2030-06-01 08:02:10 192.0";
    EXPECT_EQ(SamplesOf(text), "0:-0.0003 60:0.0001");
    EXPECT_THAT(LogFrom(text), WarnsOf("no source"));
    EXPECT_THAT(LogFrom(text), WarnsOf("cut short"));
    EXPECT_TRUE(IsRefusedLog(text + "\n" + TrackingRow("08:03:10", "0"), {"line 11", "mend"}));
    EXPECT_TRUE(IsRefusedLog(text, {"remove sign"}, {.ahead = true}));
    EXPECT_TRUE(IsRefusedLog(text, {"remove series"}, {.series = "192.0.2.1"}));
    EXPECT_TRUE(IsRefusedLog(TrackingRow("08:00:00", "0", "?"), {"no row has a valid offset"}));
}

TEST(ChronyLog, AStepIsTakenOutOfTheStamps)
{
    // Each clock is stepped at its first row, and the second row comes 64 s later.
    EXPECT_EQ(SamplesOf(TrackingRow("08:00:00", "3.600e+03") + TrackingRow("07:01:04", "0")),
              "0:-3600 0.001:-3600 0.001:0 64:0");
    EXPECT_EQ(SamplesOf(TrackingRow("08:00:00", "-3.600e+03") + TrackingRow("09:01:04", "0")),
              "0:3600 0.001:3600 0.001:0 64:0");
    // Something else sets the clock, and chronyd sets it back.
    EXPECT_EQ(SamplesOf(TrackingRow("08:00:00", "0") + TrackingRow("08:00:02", "9.000e-01") +
                        TrackingRow("08:00:04", "0")),
              "0:0 2:0 2:-0.9 2:0 4:0");
    EXPECT_TRUE(IsRefusedLog(TrackingRow("08:00:00", "0") + TrackingRow("07:00:00", "0"),
                             {"line 2", "oldest first"}));
}

TEST(ChronyLog, ASlewInProgressIsNotAStep)
{
    EXPECT_EQ(SamplesOf(TrackingRow("08:00:00", "-9.000e-01") +
                        TrackingRow("08:00:02", "0", "N", "8.000e-01")),
              "0:0.9 2:0.8");
}

TEST(ChronyLog, MeasurementsCountHowFarTheClockIsBehindEachSource)
{
    const std::string text = MeasurementRow("08:00:00", "192.0.2.1", "2.000e-03") +
                             MeasurementRow("08:00:01", "192.0.2.11", "-7.000e-03") +
                             MeasurementRow("08:00:30", "192.0.2.1", "9.000e-01", "111 111 1101") +
                             MeasurementRow("08:01:00", "192.0.2.1", "3.000e-03");
    EXPECT_TRUE(IsRefusedLog(text, {"2 sources", "series = \"192.0.2.1\""}));
    EXPECT_EQ(SamplesOf(text, {.series = "192.0.2.1"}), "0:0.002 60:0.003");
    EXPECT_THAT(LogFrom(text, {.series = "192.0.2.1"}), WarnsOf("own tests: line 3"));
    EXPECT_TRUE(IsRefusedLog(
        CHRONY_BANNER + "2030-06-01 08:00:00 192.0.2.1 1e-3 1e-3 1e-3 1e-6 1e-6 1e-2 16 0 8 0.00\n",
        {"line 4", "tracking.log"}));
}

TEST(Loopstats, CountsHowFarTheClockIsBehindAcrossMidnight)
{
    EXPECT_EQ(SamplesOf("62000 86390.500 0.000004 7.5 0.000001 0.001 6\n"
                        "62001 10.500 -0.000003 7.5 0.000001 0.001 6\n"),
              "0:0.000004 20:-0.000003");
    // 0.5 s in 64 s is far more than ntpd can slew.
    EXPECT_EQ(SamplesOf("62000 0 0 7.5 0 0 6\n62000 2000 0.5 7.5 0 0 6\n62000 2064 0 7.5 0 0 6\n"),
              "0:0 2000:0.5 2000:0 2064:0");
    EXPECT_TRUE(IsRefusedLog("62000 10.5 192.0.2.1 9614 0.001 0.01 0.001 0.001\n",
                             {"peerstats", "loopstats"}));
    EXPECT_EQ(StartOf("time offset_ms a b c\n62000 5 0 0 0\n"), 5_ms);
}

TEST(LinuxPtpLog, CountsHowFarTheClockIsAheadAndStepsInState1)
{
    EXPECT_EQ(SamplesOf("ptp4l[10.000]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE\n"
                        "ptp4l[11.000]: master offset 5000000 s0 freq +0 path delay 500\n"
                        "ptp4l[12.000]: master offset 5002000 s1 freq +2000 path delay 500\n"
                        "ptp4l[13.000]: master offset -40 s2 freq +1960 path delay 500\n"),
              "0:-0.005 1:-0.005002 1:0 2:0.00000004");
    const std::string pasted = "ptp4l[1.0]:\u00A0master\u00A0offset 7 s2 freq +0 path delay 5\n"
                               "ptp4l[2.0]: master offset 1";
    EXPECT_EQ(StartOf(pasted), -7_ns);
    EXPECT_THAT(LogFrom(pasted), WarnsOf("part of a message: line 2"));
    EXPECT_TRUE(IsRefusedLog("ptp4l[10.000]: selected /dev/ptp0 as PTP clock\n", {"had a source"}));
}

TEST(LinuxPtpLog, IsFoundInASystemsLog)
{
    const std::string text =
        "Jun  1 08:00:00 ash systemd[1]: Started ptp4l.service.\n"
        "Jun  1 08:00:01 ash ptp4l[81]: ptp4l[11.000]: master offset 30 s2 freq +5 path delay 9\n"
        "Jun  1 08:00:01 ash ptp4l[81]: [11.000] master offset 30 s2 freq +5 path delay 9\n"
        "Jun  1 08:00:01 ash kernel: [11.200] eth0: time offset is 4\n"
        "Jun  1 08:00:02 ash ptp4l[81]: [12.500] master offset -20 s2 freq +5 path delay 9\n";
    EXPECT_EQ(SamplesOf(text), "0:-0.00000003 1.5:0.00000002");
    EXPECT_EQ(LogFrom(text).readings.size(), 2U);
    const std::string both = text + "Jun  1 08:00:02 ash phc2sys[82]: [12.600] CLOCK_REALTIME phc "
                                    "offset 700 s2 freq -3 delay 800\n";
    EXPECT_TRUE(IsRefusedLog(both, {"'ash phc2sys CLOCK_REALTIME', 'ash ptp4l'", "series = "}));
    EXPECT_EQ(StartOf(both, {.series = "phc2sys"}), -700_ns);
    EXPECT_EQ(
        SamplesOf("2030-06-01T08:00:00Z ash ptp4l: master offset 0 s2 freq +5 path delay 9\n"
                  "2030-06-01T08:00:02Z ash ptp4l: master offset 0 s2 freq +5 path delay 9\n"),
        "0:0 2:0");
}

} // namespace
} // namespace ns3::fever
