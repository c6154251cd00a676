#include "perfetto-timeline.h"
#include "report/perfetto.h"
#include "reports.h"

#include <fmt/format.h>

#include <set>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

class PerfettoExport : public Reports
{
  protected:
    PerfettoTimeline Export(const std::string& options = "")
    {
        EXPECT_EQ(Shell("fever report d --perfetto " + options), 0) << err;
        return PerfettoTimeline(Json("perfetto.json"));
    }

    PerfettoTimeline Export(const std::string& trace, Duration from, Duration to)
    {
        Write("d/trace.jsonl", trace);
        WritePerfetto(folder / "d/trace.jsonl",
                      GlobalTime::At(from),
                      GlobalTime::At(to),
                      folder / "d/perfetto.json");
        return PerfettoTimeline(Json("perfetto.json"));
    }

    /// Each slice as "PARENT/NAME START+LENGTH".
    static Strings Listed(const PerfettoTimeline& timeline)
    {
        Strings list;
        for (const auto& slice : timeline.slices)
        {
            list.push_back(
                fmt::format("{}/{} {}+{}", slice.parent, slice.name, slice.start, slice.length));
        }
        return list;
    }

    static void ExpectArrowsOnTheirMessages(const PerfettoTimeline& timeline)
    {
        EXPECT_FALSE(timeline.arrows.empty());
        for (const auto& arrow : timeline.arrows)
        {
            ASSERT_THAT(arrow.from.name, HasSubstr("send " + arrow.name));
            ASSERT_THAT(arrow.to.name, HasSubstr("recv " + arrow.name));
            ASSERT_NE(arrow.from.track, arrow.to.track);
        }
    }
};

TEST_F(PerfettoExport, ViewsAndWindowsKeepTheirLengths)
{
    Run("", "--no-report");
    std::map<std::string, std::vector<int64_t>> lengths;
    for (const auto& slice : Export().slices)
    {
        lengths[slice.parent + slice.name].push_back(slice.length);
    }
    EXPECT_THAT(lengths["blackout"], ElementsAre(6'000'000'000));
    // On each of four nodes: a proposal out, and votes back.
    EXPECT_EQ(lengths["view 1"], std::vector<int64_t>(4, 200'000'000));
}

TEST_F(PerfettoExport, EachArrowJoinsASendToItsReceipt)
{
    Run("", "--no-report");
    const PerfettoTimeline timeline = Export();
    ExpectArrowsOnTheirMessages(timeline);
    std::set<int64_t> flights;
    for (const auto& arrow : timeline.arrows)
    {
        flights.insert(arrow.to.start - arrow.from.start);
    }
    // One delay, or that and the blackout.
    EXPECT_THAT(flights, ElementsAre(100'000'000, 6'100'000'000));
}

TEST_F(PerfettoExport, APartOfARunWithARestartHasNoLooseArrow)
{
    Run("[[restart]]\nat = '8s'\ndown = '500ms'\nstagger = '700ms'",
        "--no-report --set network.jitter=30ms");
    ExpectArrowsOnTheirMessages(Export("--from 7.05s --to 11s"));
}

TEST_F(PerfettoExport, AMessageShowsItsViewIfItHasOne)
{
    const PerfettoTimeline timeline = Export(R"({"t":0,"ev":"enter","node":0,"view":9}
        {"t":1,"ev":"send","node":0,"peer":1,"type":"vote","view":7,"serial":0}
        {"t":2,"ev":"send","node":0,"peer":1,"type":"fetch","view":-1,"serial":1})",
                                             {},
                                             Duration::Secs(3));
    EXPECT_THAT(Listed(timeline),
                ElementsAre("/view 9 0+3000000000",
                            "view 9/send vote 7 1000000000+1",
                            "view 9/send fetch 2000000000+1"));
}

TEST_F(PerfettoExport, AViewOfANanosecondHoldsAMessageThatTakesNoTime)
{
    const PerfettoTimeline timeline = Export(R"({"t":0,"ev":"enter","node":1,"view":0}
        {"t":0,"ev":"send","node":1,"peer":0,"type":"qc","view":0,"serial":0}
        {"t":0,"ev":"recv","node":0,"peer":1,"type":"qc","view":0,"serial":0,"sent":0}
        {"t":0.000000001,"ev":"enter","node":1,"view":1})",
                                             {},
                                             Duration::Nanos(5));
    ExpectArrowsOnTheirMessages(timeline);
    EXPECT_THAT(Listed(timeline),
                UnorderedElementsAre("/view 0 0+1",
                                     "view 0/send qc 0 0+1",
                                     "/recv qc 0 0+1",
                                     "/view 1 1+4"));
}

TEST_F(PerfettoExport, ViewsNeverOverlapWhereADoubleLosesNanoseconds)
{
    // After 10^8 s, the doubles of microseconds are 15.6 ns apart.
    std::string trace;
    for (int view = 0; view < 100; ++view)
    {
        trace += fmt::format(R"({{"t":100000000.{:09},"ev":"enter","node":0,"view":{}}})"
                             "\n",
                             view * 1003,
                             view);
    }
    const PerfettoTimeline timeline = Export(trace, {}, Duration::Secs(100'000'001));
    ASSERT_EQ(timeline.slices.size(), 100);
    for (int view = 0; view < 99; ++view)
    {
        ASSERT_EQ(timeline.slices[view].length, 1000);
        ASSERT_EQ(timeline.slices[view].parent, "");
    }
}

TEST_F(PerfettoExport, ASkipTakesASecondWhereverThePartStartsAndEnds)
{
    const std::string trace = R"({"t":0,"ev":"enter","node":0,"view":0}
        {"t":1,"ev":"skip","to":50}
        {"t":52,"ev":"enter","node":0,"view":1})";
    const auto part = [&](int from, int to) {
        return Listed(Export(trace, Duration::Secs(from), Duration::Secs(to)));
    };
    EXPECT_THAT(part(0, 53),
                ElementsAre("/view 0 0+4000000000",
                            "/skips to 50 s 1000000000+1",
                            "/view 1 4000000000+1000000000"));
    EXPECT_THAT(part(0, 20), ElementsAre("/view 0 0+2000000000", "/skips to 50 s 1000000000+1"));
    EXPECT_THAT(part(20, 52),
                ElementsAre("/view 0 20000000000+3000000000", "/skips to 50 s 20000000000+1"));
    EXPECT_THAT(part(51, 52), ElementsAre("/view 0 51000000000+1000000000"));
}

} // namespace
} // namespace ns3::fever
