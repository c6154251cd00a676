#include "written-files.h"

#include "support/files/output-file.h"
#include "support/input-error.h"
#include "support/text/hash.h"
#include "support/text/quoting.h"

#include <fstream>

namespace ns3::fever
{
namespace
{

constexpr const char* WRITTEN_LIST = ".fever-written";
/// Older reports list only the names of their figures.
constexpr const char* UNHASHED_LIST = "figures/.written";

/// In pieces, since an export for Perfetto may not fit in memory.
std::string
HashOfFile(const std::filesystem::path& path)
{
    std::ifstream file(path, std::ios::binary);
    std::string piece(std::size_t{1} << 16U, '\0');
    std::string hash = HashOf("");
    while (file.read(piece.data(), std::ssize(piece)).gcount() > 0)
    {
        hash = HashOf(hash.append(piece, 0, file.gcount()));
    }
    return hash;
}

} // namespace

WrittenFiles::WrittenFiles(std::filesystem::path folder)
    : m_folder(std::move(folder))
{
    std::ifstream list(m_folder / WRITTEN_LIST);
    for (std::string hash, name; list >> hash >> name;)
    {
        // A damaged list must lead to no other file.
        if (name == PAGE_FILE || name == PERFETTO_FILE ||
            std::filesystem::path(name).parent_path() == "figures")
        {
            m_hashes[name] = hash;
        }
    }
    std::ifstream figures(m_folder / UNHASHED_LIST);
    for (std::string figure; figures >> figure;)
    {
        const std::string stem = "figures/" + std::filesystem::path(figure).filename().string();
        for (const std::string& name : {stem + ".svg", stem + ".csv", std::string(PAGE_FILE)})
        {
            m_hashes[name] = HashOfFile(m_folder / name);
        }
    }
}

void
WrittenFiles::RefuseToReplace(const std::vector<std::string>& names) const
{
    std::vector<std::string> taken;
    for (const std::string& name : names)
    {
        if (exists(symlink_status(m_folder / name)) && !IsOurs(name))
        {
            taken.push_back(name);
        }
    }
    if (!taken.empty())
    {
        throw InputError(Quoted(m_folder.string()) + " holds " + QuotedList(taken, 4) +
                         ", which fever did not write or which changed since; move what you need, "
                         "or give --force to 'fever report'");
    }
}

void
WrittenFiles::Add(const std::string& name)
{
    m_hashes[name] = HashOfFile(m_folder / name);
    Store();
}

void
WrittenFiles::Remove(const std::function<bool(const std::string&)>& isSpared)
{
    bool anyFigure = false;
    for (const auto& [name, hash] : m_hashes)
    {
        if (!isSpared(name) && IsOurs(name))
        {
            std::filesystem::remove(m_folder / name);
            anyFigure = anyFigure || name.starts_with("figures/");
        }
    }
    std::erase_if(m_hashes, [&](const auto& entry) { return !isSpared(entry.first); });
    Store();
    if (std::error_code notEmpty; anyFigure && !is_symlink(m_folder / "figures"))
    {
        std::filesystem::remove(m_folder / "figures", notEmpty);
    }
}

bool
WrittenFiles::IsOurs(const std::string& name) const
{
    return m_hashes.contains(name) && is_regular_file(symlink_status(m_folder / name)) &&
           m_hashes.at(name) == HashOfFile(m_folder / name);
}

void
WrittenFiles::Store() const
{
    std::string text;
    for (const auto& [name, hash] : m_hashes)
    {
        text.append(hash).append(" ").append(name).append("\n");
    }
    if (text.empty())
    {
        std::filesystem::remove(m_folder / WRITTEN_LIST);
    }
    else
    {
        WriteWholeFile(m_folder / WRITTEN_LIST, text);
    }
    std::error_code ignored;
    std::filesystem::remove(m_folder / UNHASHED_LIST, ignored);
}

} // namespace ns3::fever
