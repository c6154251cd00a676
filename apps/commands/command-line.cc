#include "command-line.h"

#include "command.h"
#include "stored/versions.h"
#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/process/memory-guard.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"

#include <fmt/format.h>

#include <iostream>

namespace ns3::fever
{
namespace
{

void
PrintOverview(std::ostream& stream)
{
    stream << "Fever view synchronisation under HotStuff, simulated or emulated on ns-3.\n\n"
              "Usage: fever COMMAND [OPTIONS]\n\n";
    for (const auto& [name, command] : Commands())
    {
        stream << fmt::format("  {:<10}{}\n", name, command.summary);
    }
    stream << "\nStart with:  fever run experiments/quickstart.toml\n"
              "More help:   fever COMMAND --help; fever --version\n\n"
              "Exit status: 0 it ran; 2 bad input; 3 a guarantee failed although its\n"
              "assumptions held; 1 anything else.\n";
}

const Command&
FindCommand(const std::string& name)
{
    std::vector<std::string> known;
    for (const auto& [candidate, command] : Commands())
    {
        if (candidate == name)
        {
            return command;
        }
        known.push_back(candidate);
    }
    throw InputError("unknown command " + Quoted(name) + "; " + Suggest(name, known));
}

ExitStatus
Dispatch(const std::vector<std::string>& words)
{
    if (words.empty())
    {
        PrintOverview(std::cerr);
        return EXIT_BAD_INPUT;
    }
    if (words[0] == "--version")
    {
        for (const auto& [name, version] : Versions())
        {
            std::cout << name << " " << version << "\n";
        }
        return EXIT_RAN;
    }
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help")
    {
        if (words.size() > 1)
        {
            return Dispatch({words[1], "--help"});
        }
        PrintOverview(std::cout);
        return EXIT_RAN;
    }
    const Command& command = FindCommand(words[0]);
    const Arguments arguments = ParseArguments(command, {words.begin() + 1, words.end()});
    if (arguments.Has("help"))
    {
        std::cout << HelpFor(command);
        return EXIT_RAN;
    }
    return command.run(arguments);
}

} // namespace

int
RunCommandLine(int argc, char** argv)
{
    ExitCleanlyIfMemoryRunsOut();
    try
    {
        const ExitStatus status = Dispatch({argv + 1, argv + argc});
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write to standard output");
        }
        return status;
    }
    catch (const Interrupted& interrupt)
    {
        std::cerr << "fever: interrupted; unfinished results were not kept\n";
        DieBy(interrupt);
    }
    catch (const InputError& error)
    {
        std::cerr << "fever: " << error.what() << "\n";
        return EXIT_BAD_INPUT;
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << OUT_OF_MEMORY;
        return EXIT_FAILED;
    }
    catch (const std::exception& error)
    {
        std::cerr << "fever: " << error.what() << "\n";
        return EXIT_FAILED;
    }
}

} // namespace ns3::fever
