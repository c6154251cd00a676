#include "executable.h"

#include <elf.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>

namespace ns3::fever
{
namespace
{

bool
CanExecute(const std::filesystem::path& path)
{
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

/// Zeros, if the file ends before it does.
template <typename Part>
Part
PartAt(std::ifstream& file, uint64_t offset)
{
    Part part{};
    file.clear();
    file.seekg(static_cast<std::streamoff>(offset));
    return file.read(reinterpret_cast<char*>(&part), sizeof part) ? part : Part{};
}

bool
HasGoSection(std::ifstream& file, const Elf64_Ehdr& header)
{
    const auto section = [&](uint64_t index) {
        return PartAt<Elf64_Shdr>(file, header.e_shoff + index * header.e_shentsize);
    };
    const uint64_t names = section(header.e_shstrndx).sh_offset;
    for (uint64_t index = 0; index < header.e_shnum; ++index)
    {
        const auto name = PartAt<std::array<char, 10>>(file, names + section(index).sh_name);
        const std::string_view start(name.data(), name.size());
        if (start == ".gopclntab" || start == ".go.buildi" || start == ".note.go.b")
        {
            return true;
        }
    }
    return false;
}

bool
HasLoader(std::ifstream& file, const Elf64_Ehdr& header)
{
    for (uint64_t index = 0; index < header.e_phnum; ++index)
    {
        if (PartAt<Elf64_Phdr>(file, header.e_phoff + index * header.e_phentsize).p_type ==
            PT_INTERP)
        {
            return true;
        }
    }
    return false;
}

} // namespace

std::optional<std::filesystem::path>
FindExecutable(const std::string& word, const std::filesystem::path& directory)
{
    if (word.find('/') != std::string::npos)
    {
        return CanExecute(directory / word) ? std::optional(directory / word) : std::nullopt;
    }
    const char* const path = std::getenv("PATH");
    std::istringstream folders((path != nullptr ? path : "/usr/bin:/bin") +
                               std::string(":/usr/sbin:/sbin"));
    for (std::string folder; std::getline(folders, folder, ':');)
    {
        if (CanExecute(directory / folder / word))
        {
            return directory / folder / word;
        }
    }
    return std::nullopt;
}

std::string
ObstacleToPreloading(const std::filesystem::path& program)
{
    struct stat status = {};
    stat(program.c_str(), &status);
    if ((status.st_mode & S_ISUID) != 0 && status.st_uid != geteuid() && geteuid() == 0)
    {
        return "it runs as another user, so Linux preloads nothing into it";
    }
    std::ifstream file(program, std::ios::binary);
    const auto header = PartAt<Elf64_Ehdr>(file, 0);
    if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
    {
        return "";
    }
    if (header.e_ident[EI_CLASS] != ELFCLASS64)
    {
        return "it is not a 64-bit program";
    }
    if (HasGoSection(file, header))
    {
        return "it is written in Go, which reads the time without the C library";
    }
    return HasLoader(file, header) ? "" : "it is linked statically";
}

} // namespace ns3::fever
