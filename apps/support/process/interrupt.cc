#include "interrupt.h"

#include <csignal>
#include <cstdlib>
#include <initializer_list>

namespace ns3::fever
{
namespace
{

volatile std::sig_atomic_t g_interrupt = 0;

void
NoteInterrupt(int signal)
{
    g_interrupt = signal;
}

} // namespace

void
DeferInterrupts()
{
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    {
        struct sigaction action = {};
        sigaction(signal, nullptr, &action);
        if (signal == SIGHUP && action.sa_handler == SIG_IGN)
        {
            continue; // Under nohup.
        }
        action.sa_handler = NoteInterrupt;
        action.sa_flags = static_cast<int>(SA_RESETHAND);
        sigaction(signal, &action, nullptr);
    }
    // A file over its size limit then fails to be written, like one on a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
}

void
ThrowIfInterrupted()
{
    if (g_interrupt != 0)
    {
        throw Interrupted{g_interrupt};
    }
}

void
DieBy(const Interrupted& interrupt)
{
    std::signal(interrupt.signal, SIG_DFL);
    std::raise(interrupt.signal);
    std::_Exit(EXIT_FAILURE);
}

} // namespace ns3::fever
