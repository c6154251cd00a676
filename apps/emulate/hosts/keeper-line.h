#pragma once

#include "emulate/run-clock.h"
#include "stored/emulation-record.h"
#include "support/files/descriptor.h"

#include <array>

namespace ns3::fever
{

/// One report from the keeper to the emulator.
struct KeeperNews
{
    enum class Kind
    {
        DEVICE, ///< The next node's TUN device comes with it.
        PROGRAM_ENDED,
        DONE,
        FAILED,
        BAD_INPUT,
    };

    Kind kind = Kind::DONE;
    std::array<char, 1024> text{}; ///< Why it failed, or the program's name. It ends with a NUL.
    uint64_t overflowed = 0;       ///< With DONE.

    // With PROGRAM_ENDED.
    NodeId node = 0;
    GlobalTime started;
    GlobalTime ended;
    ProgramRun::Ending endedBy = ProgramRun::Ending::ITSELF;
    ProcessEnd end;

    static KeeperNews Of(Kind kind, std::string_view text = "");
    static KeeperNews Of(const ProgramRun& run);
    ProgramRun ToProgramRun() const;
};

/// One end of the socket between the emulator and the keeper. Sending to an end that has closed
/// does nothing.
class KeeperLine
{
  public:
    static std::pair<KeeperLine, KeeperLine> MakePair();

    int Get() const;
    void Close();

    void SendClock(const RunClock& clock) const;
    /// Null if the other end has closed.
    std::optional<RunClock> ReceiveClock() const;

    void Send(const KeeperNews& news, const Descriptor& attached = Descriptor()) const;
    /// Null if the other end has closed. May throw Interrupted.
    std::optional<KeeperNews> Receive(Descriptor& attached) const;

  private:
    explicit KeeperLine(int socket);

    Descriptor m_socket;
};

} // namespace ns3::fever
