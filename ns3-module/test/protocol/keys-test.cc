#include "ns3/fever-replica-builder.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

TEST(PacemakerKeys, ANumberMustBeOfItsTypeAndWithinItsRange)
{
    const PacemakerKey count = PacemakerKey::Integer(3, 2, 5);
    EXPECT_TRUE(count.Accepts(2));
    EXPECT_TRUE(count.Accepts(5));
    EXPECT_FALSE(count.Accepts(1));
    EXPECT_FALSE(count.Accepts(6));
    EXPECT_FALSE(count.Accepts(3.0));
    EXPECT_FALSE(count.Accepts(true));

    const PacemakerKey factor = PacemakerKey::Number(1.5, 1, 2);
    EXPECT_TRUE(factor.Accepts(2.0));
    EXPECT_FALSE(factor.Accepts(2.1));
    EXPECT_FALSE(factor.Accepts(std::numeric_limits<double>::quiet_NaN()));
}

TEST(PacemakerKeys, OnlyAPeriodMayBeZero)
{
    EXPECT_TRUE(PacemakerKey::Period().Accepts(Duration{}));
    EXPECT_FALSE(PacemakerKey::Period().Accepts(Duration::Nanos(-1)));
    EXPECT_FALSE(PacemakerKey::Wait(2).Accepts(Duration{}));
    EXPECT_TRUE(PacemakerKey::Wait(2).Accepts(Duration::Nanos(1)));
}

TEST(PacemakerKeys, AChoiceMustBeOneOfItsWords)
{
    const PacemakerKey order = PacemakerKey::Choice({"up", "down"});
    EXPECT_TRUE(order.Accepts(std::string("down")));
    EXPECT_FALSE(order.Accepts(std::string("sideways")));
    EXPECT_FALSE(order.Accepts(1));
    EXPECT_FALSE(PacemakerKey::Flag(true).Accepts(std::string("up")));
}

TEST(PacemakerKeys, ADeclarationThatMakesNoSenseIsRefused)
{
    EXPECT_THROW(PacemakerKey::Integer(1, 2, 5), std::invalid_argument);
    EXPECT_THROW(PacemakerKey::Wait(0), std::invalid_argument);
    EXPECT_THROW(PacemakerKey::Choice({}), std::invalid_argument);
}

TEST(PacemakerKeys, AKeyHasItsDefaultUnlessItIsGiven)
{
    CommitteeSettings settings;
    settings.pacemaker = "cogsworth";
    settings.delta = Duration::Secs(3);
    EXPECT_EQ(settings.ToParameters().retryDelay, Duration::Secs(6));

    settings.keys["retry_delay"] = Duration::Secs(1);
    const Parameters p = settings.ToParameters();
    EXPECT_EQ(KeyOf<Duration>(p, "retry_delay"), Duration::Secs(1));
    EXPECT_EQ(KeyOf<std::string>(p, "relays"), "leaders");
    EXPECT_THROW(KeyOf<bool>(p, "retry_delay"), std::invalid_argument);
    EXPECT_THROW(KeyOf<bool>(p, "undeclared"), std::invalid_argument);
}

TEST(PacemakerKeys, TurnsAndRetransmissionChangeOnlyAPacemakerThatReadsThem)
{
    CommitteeSettings settings;
    settings.keys = {{"k", 5}, {"retransmit", Duration::Secs(4)}};
    EXPECT_EQ(settings.ToParameters().k, 5);
    EXPECT_EQ(settings.ToParameters().retransmit, std::nullopt);

    settings.pacemaker = "lumiere";
    EXPECT_EQ(settings.ToParameters().k, 2);
    EXPECT_EQ(settings.ToParameters().retransmit, Duration::Secs(4));
}

TEST(CommitteeSettings, ThoseThatMakeNoSenseAreRefused)
{
    for (const CommitteeSettings& settings :
         std::vector<CommitteeSettings>{{.n = 3},
                                        {.delta = {}},
                                        {.gamma = Duration::Secs(-1)},
                                        {.keys = {{"k", 2}}},
                                        {.keys = {{"retry_dealy", Duration::Secs(1)}}},
                                        {.keys = {{"relays", std::string("any")}}}})
    {
        EXPECT_THROW(settings.ToParameters(), std::invalid_argument);
    }
}

TEST(IdlePeriod, IsATurnUnderFeverAndNothingUnderARival)
{
    CommitteeSettings settings;
    settings.keys["k"] = 4;
    EXPECT_EQ(IdlePeriodOf(settings), Duration::Secs(4 * 5));
    settings.pacemaker = "timeout";
    EXPECT_EQ(IdlePeriodOf(settings), std::nullopt);
}

} // namespace
} // namespace ns3::fever
