#include "sbatch-request.h"

#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <optional>

namespace ns3::fever
{
namespace
{

enum class OptionRole
{
    RESHAPES,  ///< Changes what is submitted.
    RELOCATES, ///< Puts the job where squeue does not look.
    NO_JOB,    ///< Makes sbatch submit nothing.
    DROPPED,   ///< Withholds the job's id, and asks for nothing that the sweep does not do anyway.
    PATH,      ///< Its value says where the tasks' files are.
    FLAG,      ///< Never takes the next word as its value.
};

struct KnownOption
{
    std::string_view name;
    std::string_view shortest; ///< sbatch takes any start of a name that no other option shares.
    char letter;
    OptionRole role;
};

/// The others are passed on as they are. Sites add their own, so no list could be whole.
constexpr auto KNOWN_OPTIONS = std::to_array<KnownOption>({
    {"array", "ar", 'a', OptionRole::RESHAPES},
    {"wrap", "wr", 0, OptionRole::RESHAPES},
    {"external", "exte", 0, OptionRole::RESHAPES},
    {"clusters", "cl", 'M', OptionRole::RELOCATES},
    {"uid", "ui", 0, OptionRole::RELOCATES},
    {"test-only", "te", 0, OptionRole::NO_JOB},
    {"help", "he", 'h', OptionRole::NO_JOB},
    {"usage", "usa", 0, OptionRole::NO_JOB},
    {"version", "vers", 'V', OptionRole::NO_JOB},
    {"autocomplete", "au", 0, OptionRole::NO_JOB},
    {"quiet", "qu", 'Q', OptionRole::DROPPED},
    {"wait", "wait", 'W', OptionRole::DROPPED},
    {"chdir", "ch", 'D', OptionRole::PATH},
    {"output", "ou", 'o', OptionRole::PATH},
    {"error", "er", 'e', OptionRole::PATH},
    {"input", "in", 'i', OptionRole::PATH},
    {"contiguous", "conti", 0, OptionRole::FLAG},
    {"exclusive", "exclus", 0, OptionRole::FLAG},
    {"get-user-env", "ge", 0, OptionRole::FLAG},
    {"hold", "ho", 'H', OptionRole::FLAG},
    {"ignore-pbs", "ig", 0, OptionRole::FLAG},
    {"nice", "ni", 0, OptionRole::FLAG},
    {"no-kill", "no-k", 0, OptionRole::FLAG},
    {"no-requeue", "no-r", 0, OptionRole::FLAG},
    {"overcommit", "overc", 'O', OptionRole::FLAG},
    {"oversubscribe", "overs", 's', OptionRole::FLAG},
    {"parsable", "pars", 0, OptionRole::FLAG},
    {"propagate", "prop", 0, OptionRole::FLAG},
    {"reboot", "reb", 0, OptionRole::FLAG},
    {"requeue", "req", 0, OptionRole::FLAG},
    {"spread-job", "spr", 0, OptionRole::FLAG},
    {"use-min-nodes", "use", 0, OptionRole::FLAG},
    {"verbose", "verb", 'v', OptionRole::FLAG},
});

template <typename Matches>
const KnownOption*
FindOption(const Matches& matches)
{
    const auto found = std::find_if(KNOWN_OPTIONS.begin(), KNOWN_OPTIONS.end(), matches);
    return found == KNOWN_OPTIONS.end() ? nullptr : &*found;
}

/// Reads the user's words as sbatch will: with names cut short, and letters run together.
class UsersOptions
{
  public:
    explicit UsersOptions(const std::vector<std::string>& words)
        : m_words(words)
    {
        while (m_next < m_words.size())
        {
            const std::string& word = m_words[m_next++];
            if (!word.starts_with('-') || word == "-" || word == "--")
            {
                throw InputError("--sbatch: " + Quoted(word) +
                                 " is not an option, and sbatch would not run the sweep; remove "
                                 "it, or join it to its option with '='");
            }
            word.starts_with("--") ? ReadName(word) : ReadLetters(word);
        }
    }

    std::vector<std::string> kept;
    std::map<std::string_view, std::string> paths; ///< By the option's name.

  private:
    static void RefuseIfHarmful(const KnownOption& option, const std::string& word)
    {
        const std::string start = "--sbatch: " + Quoted(word);
        if (option.role == OptionRole::RESHAPES)
        {
            throw InputError(start + " would change the job array that fever submits and follows; "
                                     "remove it, and size the array with --tasks and --jobs");
        }
        if (option.role == OptionRole::RELOCATES)
        {
            throw InputError(start +
                             " would put the job where fever cannot follow it; remove it, "
                             "and " +
                             (option.name == "uid" ? "run fever as that user"
                                                   : "name one cluster in SLURM_CLUSTERS"));
        }
        if (option.role == OptionRole::NO_JOB)
        {
            throw InputError(start + " would make sbatch submit no job; remove it");
        }
    }

    void ReadName(const std::string& word)
    {
        const std::size_t equals = word.find('=');
        const std::string name = word.substr(0, equals).substr(2);
        const KnownOption* const option = FindOption([&name](const KnownOption& known) {
            return known.name.starts_with(name) && name.starts_with(known.shortest);
        });
        if (option)
        {
            RefuseIfHarmful(*option, word);
            if (option->role == OptionRole::DROPPED)
            {
                return;
            }
        }
        kept.push_back(word);
        if (option && option->role == OptionRole::PATH)
        {
            paths[option->name] =
                equals == std::string::npos ? TakeValue(word) : word.substr(equals + 1);
        }
        else if (!option && equals == std::string::npos && m_next < m_words.size() &&
                 !m_words[m_next].starts_with('-'))
        {
            TakeValue(word);
        }
    }

    void ReadLetters(const std::string& word)
    {
        std::string flags = "-";
        for (std::size_t at = 1; at < word.size(); ++at)
        {
            const KnownOption* const option = FindOption(
                [letter = word[at]](const KnownOption& known) { return known.letter == letter; });
            if (option)
            {
                RefuseIfHarmful(*option, word);
            }
            if (!option || option->role == OptionRole::PATH)
            {
                // The rest of the word is this letter's value. Only -k may have none.
                kept.push_back(flags + word.substr(at));
                const bool apart = at + 1 == word.size() && word[at] != 'k';
                const std::string value = apart ? TakeValue(word) : word.substr(at + 1);
                if (option)
                {
                    paths[option->name] = value;
                }
                return;
            }
            if (option->role == OptionRole::FLAG)
            {
                flags += word[at];
            }
        }
        if (flags != "-")
        {
            kept.push_back(flags);
        }
    }

    std::string TakeValue(const std::string& option)
    {
        if (m_next == m_words.size())
        {
            throw InputError("--sbatch: " + Quoted(option) + " needs a value; add one after it");
        }
        return kept.emplace_back(m_words[m_next++]);
    }

    const std::vector<std::string>& m_words;
    std::size_t m_next = 0;
};

/**
 * The pattern for the files `pattern` in `folder`. sbatch would join the two itself, and then
 * expand each % in the folder's name too. Null if that name has a backslash: Slurm drops those.
 */
std::optional<std::string>
PatternIn(const std::filesystem::path& folder, const std::string& pattern)
{
    // In a pattern with a backslash, Slurm expands nothing.
    const bool expanded = pattern.find('\\') == std::string::npos;
    std::string whole;
    for (const char character : folder.string())
    {
        if (character == '\\')
        {
            return std::nullopt;
        }
        whole.append(character == '%' && expanded ? 2 : 1, character);
    }
    return whole + "/" + pattern;
}

/// The options that keep the user's relative paths for a task's files within `folder`.
std::vector<std::string>
AnchoredPaths(const std::filesystem::path& folder, const UsersOptions& user)
{
    std::vector<std::string> options;
    for (const auto& [name, variable] : {std::pair{"output", ""}, // Our --output outranks its own.
                                         std::pair{"error", "SBATCH_ERROR"},
                                         std::pair{"input", "SBATCH_INPUT"}})
    {
        const char* const inherited = std::getenv(variable);
        const std::string path =
            user.paths.contains(name) ? user.paths.at(name) : (inherited ? inherited : "");
        if (path.empty() || path.starts_with('/') || FoldName(path) == "none")
        {
            continue;
        }
        const std::optional<std::string> pattern = PatternIn(folder, path);
        if (!pattern)
        {
            throw InputError(fmt::format("Slurm cannot open the {} file {} in a folder whose path "
                                         "has a backslash; give the file an absolute path, or "
                                         "name another folder with --out",
                                         name,
                                         Quoted(path)));
        }
        options.push_back(fmt::format("--{}={}", name, *pattern));
    }
    return options;
}

} // namespace

void
CheckSbatchOptions(const std::vector<std::string>& words)
{
    const UsersOptions checked(words);
}

SbatchRequest
RequestFor(const std::filesystem::path& folder,
           const std::string& name,
           const std::vector<std::string>& words)
{
    const UsersOptions user(words);
    const std::filesystem::path slurm = folder / "slurm";
    const std::optional<std::string> log = PatternIn(slurm, "%A_%a.log");
    std::vector<std::string> options{"--job-name=fever-" + Printable(name),
                                     "--chdir=" + slurm.string(),
                                     "--output=" + log.value_or("/dev/null")};
    options.insert(options.end(), user.kept.begin(), user.kept.end());
    options.emplace_back("--parsable");
    if (!user.paths.contains("chdir"))
    {
        const std::vector<std::string> anchored = AnchoredPaths(slurm, user);
        options.insert(options.end(), anchored.begin(), anchored.end());
    }

    // The script gets the folder as an argument, so that the shell never interprets a user's text.
    std::string script = "#!/bin/sh\n"
                         R"(exec "$1/slurm/fever" sweep "$1" --task "$SLURM_ARRAY_TASK_ID")";
    if (!log && !user.paths.contains("output"))
    {
        script += R"( >>"$1/slurm/${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log")";
        script += user.paths.contains("error") || std::getenv("SBATCH_ERROR") ? "" : " 2>&1";
    }
    return {options, script + "\n"};
}

} // namespace ns3::fever
