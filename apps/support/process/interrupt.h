#pragma once

namespace ns3::fever
{

/// Thrown in place of a signal, so that unfinished files are removed on the way out.
struct Interrupted
{
    int signal;
};

/// From now on Ctrl-C, SIGTERM and SIGHUP wait for ThrowIfInterrupted(). A second one kills at
/// once.
void DeferInterrupts();

void ThrowIfInterrupted();

/// Ends the process by that signal, so that a shell loop around it stops too.
[[noreturn]] void DieBy(const Interrupted& interrupt);

} // namespace ns3::fever
