#include "support/story.h"

#include "ns3/fever-deadlines.h"

#include <array>
#include <string>
#include <vector>

namespace ns3::fever
{
namespace
{

/// Messages from nodes 0 and 1 to node 2, with a bound of 1 s.
struct Post
{
    Received Send(Duration time, NodeId from = 0, bool binding = true)
    {
        const uint64_t serial = serials.at(from)++;
        deadlines.OnSent(At(time), from, {{2, serial, "vote"}}, binding, inWindow);
        return {{from, serial, "vote"}, At(time)};
    }

    void Deliver(Duration time, const Received& message)
    {
        deadlines.OnReceived(At(time), message);
    }

    /// For a message that was sent outside windows, and has taken longer than all before it.
    void DeliverSlowest(Duration time, const Received& message)
    {
        deadlines.OnSlowest(At(time), 2, message);
        Deliver(time, message);
    }

    void Gst(Duration time)
    {
        inWindow = false;
        deadlines.OnGst(At(time));
    }

    std::string Finish(Duration time)
    {
        deadlines.Finish(At(time));
        return deadlines.DescribeMisses();
    }

    /// When the late messages that are reported arrived.
    std::vector<Duration> LateArrivals() const
    {
        std::vector<Duration> times;
        for (const LateMessage& late : deadlines.LateArrivals())
        {
            times.push_back(late.arrived.SinceZero());
        }
        return times;
    }

    Deadlines deadlines{3, 1_s};
    std::array<uint64_t, 2> serials{};
    bool inWindow = false;
};

const std::string NONE_LATE = "no message was late";
const std::string VOTE_SENT_AT_1_S = "a 'vote' message from node 0 to node 2, sent at 1 s, ";

TEST(Deadlines, AMessageMayTakeTheBoundAndNoLonger)
{
    Post inTime;
    inTime.DeliverSlowest(2_s, inTime.Send(1_s));
    EXPECT_EQ(inTime.Finish(9_s), NONE_LATE);
    EXPECT_THAT(inTime.LateArrivals(), testing::IsEmpty());

    Post late;
    late.DeliverSlowest(2_s + 1_ns, late.Send(1_s));
    EXPECT_EQ(late.Finish(9_s), VOTE_SENT_AT_1_S + "took 1.000000001 s");
    EXPECT_EQ(late.LateArrivals(), std::vector{2_s + 1_ns});
}

TEST(Deadlines, AMessageThatHasNotArrivedIsAMissOnceItIsOverdue)
{
    Post post;
    post.Send(1_s);
    EXPECT_EQ(Post(post).Finish(2_s), NONE_LATE);
    EXPECT_EQ(post.Finish(2_s + 1_ns), VOTE_SENT_AT_1_S + "never arrived");
    EXPECT_THAT(post.LateArrivals(), testing::IsEmpty());
}

TEST(Deadlines, AMessageSentInAWindowIsDueTheBoundAfterTheNextGst)
{
    Post post;
    post.inWindow = true;
    const Received message = post.Send(1_s);
    EXPECT_EQ(Post(post).Finish(9_s), NONE_LATE);
    post.Gst(10_s);
    EXPECT_EQ(Post(post).Finish(11_s), NONE_LATE);
    EXPECT_EQ(Post(post).Finish(11_s + 1_ns), VOTE_SENT_AT_1_S + "never arrived");

    Post inTime = post;
    inTime.Deliver(11_s, message);
    EXPECT_EQ(inTime.Finish(20_s), NONE_LATE);

    post.Gst(10500_ms); // A second GST does not put it off.
    post.Deliver(11200_ms, message);
    EXPECT_EQ(post.Finish(20_s), VOTE_SENT_AT_1_S + "arrived 1.2 s after GST");
}

TEST(Deadlines, OtherMessagesPassWhileAWindowHoldsOne)
{
    Post post;
    const Received before = post.Send(1_s);
    post.inWindow = true;
    const Received held = post.Send(1_s);
    post.Deliver(2_s, before);
    post.Gst(10_s);
    post.Deliver(10_s, held);
    EXPECT_EQ(post.Finish(20_s), NONE_LATE);
}

TEST(Deadlines, AMessageThatIsNotBindingIsNeverDue)
{
    Post post;
    post.Send(1_s, 0, false);
    post.inWindow = true;
    post.Send(2_s, 0, false);
    post.Gst(3_s);
    EXPECT_EQ(post.Finish(9_s), NONE_LATE);
}

TEST(Deadlines, MessagesOfASenderThatIsNotFollowedAreIgnored)
{
    Post post;
    post.Deliver(1_s, {{1, 0, "vote"}, At(1_s)});
    post.Deliver(9_s, {{1, 1, "vote"}, At(1_s)});
    EXPECT_EQ(post.Finish(9_s), NONE_LATE);
}

TEST(Deadlines, TheFirstMissIsTheOneThatWasDueFirstWheneverItIsNoticed)
{
    Post post;
    post.Send(1_s);
    post.DeliverSlowest(5_s, post.Send(2_s, 1));
    post.Send(6_s, 1);
    EXPECT_EQ(post.Finish(9_s), VOTE_SENT_AT_1_S + "never arrived (3 were late in all)");
    EXPECT_EQ(post.LateArrivals(), std::vector{5_s});
}

TEST(Deadlines, OfMissesThatWereDueTogetherTheFirstSentIsReported)
{
    Post post;
    post.Send(1_s);
    post.DeliverSlowest(5_s, post.Send(1_s));
    EXPECT_EQ(post.Finish(9_s), VOTE_SENT_AT_1_S + "never arrived (2 were late in all)");
}

TEST(Deadlines, ALateMessageArrivesWithItsFirstCopy)
{
    Post post;
    const Received message = post.Send(1_s);
    post.DeliverSlowest(3_s, message);
    post.Deliver(4_s, message);
    EXPECT_EQ(post.Finish(9_s), VOTE_SENT_AT_1_S + "took 2 s");
}

TEST(Deadlines, TheFirstLateMessageAndTheLatestAreBothReported)
{
    // The first is 1 s late, and the second 2 s. The third is sent in a window, and due at 21 s.
    const auto withThirdAt = [](Duration arrival) {
        Post post;
        post.DeliverSlowest(3_s, post.Send(1_s));
        post.DeliverSlowest(7_s, post.Send(4_s));
        post.inWindow = true;
        const Received third = post.Send(10_s);
        post.Gst(20_s);
        post.Deliver(arrival, third);
        return post.LateArrivals();
    };
    EXPECT_EQ(withThirdAt(23_s), (std::vector{3_s, 7_s}));
    EXPECT_EQ(withThirdAt(23_s + 1_ns), (std::vector{3_s, 23_s + 1_ns}));
}

TEST(Deadlines, OneLostMessageIsFoundWhileTwoLeadersBroadcast)
{
    for (const int burst : {1, 31, 32, 33, 64, 65, 128})
    {
        Post post;
        post.Send(1_s);
        std::array<std::vector<Received>, 2> onTheirWay;
        const auto broadcast = [&](NodeId from, int count) {
            for (int i = 0; i < count; ++i)
            {
                onTheirWay.at(from).push_back(post.Send(1500_ms, from));
            }
        };
        const auto deliver = [&](NodeId from) {
            for (const Received& message : onTheirWay.at(from))
            {
                post.Deliver(1500_ms, message);
            }
        };
        broadcast(0, burst - 1);
        broadcast(1, burst);
        deliver(1);
        broadcast(0, burst);
        deliver(0);
        EXPECT_EQ(post.Finish(9_s), VOTE_SENT_AT_1_S + "never arrived") << burst;
    }
}

} // namespace
} // namespace ns3::fever
