#include "keeper-line.h"

#include "support/process/interrupt.h"

#include <poll.h>
#include <sys/socket.h>

#include <cstring>

namespace ns3::fever
{
namespace
{

/// A KeeperNews as sendmsg(2) and recvmsg(2) take it, with room for one descriptor.
struct Parcel
{
    explicit Parcel(const KeeperNews& contents = {})
        : news(contents)
    {
        header.msg_iov = &part;
        header.msg_iovlen = 1;
        header.msg_control = control.data();
        header.msg_controllen = control.size();
    }

    KeeperNews news;
    iovec part{&news, sizeof news};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
    msghdr header{};
};

} // namespace

KeeperNews
KeeperNews::Of(Kind kind, std::string_view text)
{
    KeeperNews news{kind};
    text.copy(news.text.data(), news.text.size() - 1);
    return news;
}

KeeperNews
KeeperNews::Of(const ProgramRun& run)
{
    KeeperNews news = Of(Kind::PROGRAM_ENDED, run.name);
    std::tie(news.node, news.started, news.ended, news.endedBy, news.end) =
        std::tie(run.node, run.started, run.ended, run.endedBy, run.end);
    return news;
}

ProgramRun
KeeperNews::ToProgramRun() const
{
    return {text.data(), node, started, ended, endedBy, end};
}

KeeperLine::KeeperLine(int socket)
    : m_socket(socket)
{
}

std::pair<KeeperLine, KeeperLine>
KeeperLine::MakePair()
{
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0)
    {
        StartFailure{"cannot start an emulation"}.Throw();
    }
    return {KeeperLine(ends[0]), KeeperLine(ends[1])};
}

int
KeeperLine::Get() const
{
    return m_socket.Get();
}

void
KeeperLine::Close()
{
    m_socket = Descriptor();
}

void
KeeperLine::SendClock(const RunClock& clock) const
{
    send(Get(), &clock, sizeof clock, MSG_NOSIGNAL);
}

std::optional<RunClock>
KeeperLine::ReceiveClock() const
{
    RunClock clock;
    return recv(Get(), &clock, sizeof clock, 0) == sizeof clock ? std::optional(clock)
                                                                : std::nullopt;
}

void
KeeperLine::Send(const KeeperNews& news, const Descriptor& attached) const
{
    Parcel parcel(news);
    if (const int descriptor = attached.Get(); attached.IsOpen())
    {
        cmsghdr* const rights = CMSG_FIRSTHDR(&parcel.header);
        rights->cmsg_level = SOL_SOCKET;
        rights->cmsg_type = SCM_RIGHTS;
        rights->cmsg_len = CMSG_LEN(sizeof descriptor);
        std::memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
    }
    else
    {
        parcel.header.msg_controllen = 0;
    }
    while (sendmsg(Get(), &parcel.header, MSG_NOSIGNAL) < 0 && errno == EINTR)
    {
    }
}

std::optional<KeeperNews>
KeeperLine::Receive(Descriptor& attached) const
{
    Parcel parcel;
    ssize_t size = 0;
    do
    {
        ThrowIfInterrupted();
        pollfd readable{Get(), POLLIN, 0};
        poll(&readable, 1, -1);
        size = recvmsg(Get(), &parcel.header, MSG_CMSG_CLOEXEC | MSG_DONTWAIT);
    } while (size < 0 && (errno == EINTR || errno == EAGAIN));
    if (size != sizeof parcel.news)
    {
        return std::nullopt;
    }
    if (const cmsghdr* const rights = CMSG_FIRSTHDR(&parcel.header))
    {
        int descriptor = -1;
        std::memcpy(&descriptor, CMSG_DATA(rights), sizeof descriptor);
        attached = Descriptor(descriptor);
    }
    return parcel.news;
}

} // namespace ns3::fever
