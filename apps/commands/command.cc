#include "command.h"

#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"

#include <boost/program_options.hpp>
#include <fmt/format.h>
#include <fmt/ostream.h>

#include <iostream>

namespace ns3::fever
{
namespace
{

namespace options = boost::program_options;

std::map<std::string, Command>&
RegisteredCommands()
{
    static std::map<std::string, Command> commands;
    return commands;
}

options::options_description
DescriptionOf(const Command& command)
{
    options::options_description description("Options");
    for (const Option& option : command.options)
    {
        if (option.value.empty())
        {
            description.add_options()(option.name.c_str(), option.help.c_str());
        }
        else
        {
            description.add_options()(option.name.c_str(),
                                      options::value<std::string>()->value_name(option.value),
                                      option.help.c_str());
        }
    }
    description.add_options()("help,h", "show this help");
    return description;
}

std::vector<options::option>
SplitWords(const Command& command, const std::vector<std::string>& words)
{
    // No abbreviations: an option added later would break a script that used one.
    const int style =
        options::command_line_style::default_style & ~options::command_line_style::allow_guessing;
    const options::options_description description = DescriptionOf(command);
    try
    {
        return options::command_line_parser(words).options(description).style(style).run().options;
    }
    catch (const options::unknown_option& error)
    {
        std::vector<std::string> known;
        for (const Option& option : command.options)
        {
            known.push_back("--" + option.name);
        }
        throw InputError("unknown option " + Quoted(error.get_option_name()) + "; " +
                         Suggest(error.get_option_name(), known));
    }
    catch (const options::error& error)
    {
        throw InputError(Printable(error.what()) + "; see 'fever " + command.name + " --help'");
    }
}

/// An installed program finds its examples, as experiments/NAME, from any folder.
std::filesystem::path
FindScenario(const std::string& name)
{
    std::error_code error;
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
    std::filesystem::path example =
        (program.parent_path() / FEVER_DATA_DIR / name).lexically_normal();
    if (!name.starts_with("experiments/") || std::filesystem::exists(name, error) ||
        !std::filesystem::exists(example, error))
    {
        return name;
    }
    std::cerr << "Using the installed example " << example.string() << "\n";
    return example;
}

} // namespace

bool
Arguments::Has(const std::string& name) const
{
    return options.contains(name);
}

std::optional<std::string>
Arguments::Get(const std::string& name) const
{
    const std::vector<std::string> all = GetAll(name);
    return all.empty() ? std::nullopt : std::optional(all.back());
}

std::vector<std::string>
Arguments::GetAll(const std::string& name) const
{
    return Has(name) ? options.at(name) : std::vector<std::string>();
}

std::optional<int64_t>
Arguments::GetInteger(const std::string& name, int64_t least, int64_t most) const
{
    const std::optional<std::string> text = Get(name);
    if (!text)
    {
        return std::nullopt;
    }
    const std::optional<int64_t> value = IntegerIn<int64_t>(*text);
    if (!value || *value < least || *value > most)
    {
        throw InputError(fmt::format("--{}: expected a whole number from {} to {}, but found {}",
                                     name,
                                     least,
                                     most,
                                     Quoted(*text)));
    }
    return value;
}

CommandRegistration::CommandRegistration(Command command)
{
    const std::string name = command.name;
    RegisteredCommands().emplace(name, std::move(command));
}

const std::map<std::string, Command>&
Commands()
{
    return RegisteredCommands();
}

Arguments
ParseArguments(const Command& command, const std::vector<std::string>& words)
{
    Arguments arguments;
    for (const options::option& word : SplitWords(command, words))
    {
        if (word.position_key < 0)
        {
            std::vector<std::string>& values = arguments.options[word.string_key];
            values.insert(values.end(), word.value.begin(), word.value.end());
        }
        else if (arguments.operand)
        {
            throw InputError(fmt::format(
                "unexpected {}: 'fever {}' takes one {}, and each setting needs its own --set",
                Quoted(word.value.at(0)),
                command.name,
                command.operand));
        }
        else
        {
            arguments.operand = word.value.at(0);
        }
    }
    for (const Option& option : command.options)
    {
        if (!option.repeats && arguments.GetAll(option.name).size() > 1)
        {
            throw InputError("--" + option.name + " is given twice; keep one");
        }
    }
    if (!arguments.operand && !command.operand.starts_with('[') && !arguments.Has("help"))
    {
        throw InputError(command.operand + " is missing; for example: " + command.example);
    }
    return arguments;
}

std::string
HelpFor(const Command& command)
{
    return fmt::format("Usage: fever {} {} [OPTIONS]\n\n{}\n\n{}\nExample:\n  {}\n",
                       command.name,
                       command.operand,
                       command.summary,
                       fmt::streamed(DescriptionOf(command)),
                       command.example);
}

Option
SetOption()
{
    return {"set",
            "KEY=VALUE",
            "replace a setting, as in window.0.duration=2h; may be repeated",
            true};
}

ScenarioSource
SourceFrom(const Arguments& arguments)
{
    ScenarioSource source = arguments.operand
                                ? ScenarioSource::FromFile(FindScenario(*arguments.operand))
                                : ScenarioSource::FromText("", "the default scenario");
    for (const std::string& assignment : arguments.GetAll("set"))
    {
        source.Set(assignment);
    }
    if (const std::optional<std::string> seed = arguments.Get("seed"))
    {
        source.overrides.push_back({"seed", *seed, "--seed"});
    }
    return source;
}

void
PrintWarnings(const std::vector<std::string>& warnings)
{
    for (const std::string& warning : warnings)
    {
        std::cerr << "warning: " << warning << "\n";
    }
}

} // namespace ns3::fever
