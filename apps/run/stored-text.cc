#include "stored-text.h"

#include "versions.h"

#include <sodium.h>

#include <array>
#include <fstream>
#include <sstream>

namespace ns3::fever
{

std::string
StoredText(const std::filesystem::path& path)
{
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

std::string
HashOf(const std::string& text)
{
    std::array<unsigned char, crypto_generichash_BYTES_MIN> hash{};
    crypto_generichash(hash.data(),
                       hash.size(),
                       reinterpret_cast<const unsigned char*>(text.data()),
                       text.size(),
                       nullptr,
                       0);
    std::array<char, 17> digits{};
    return sodium_bin2hex(digits.data(), digits.size(), hash.data(), digits.size() / 2);
}

std::string
ProgramHash()
{
    std::string program = StoredText("/proc/self/exe");
    if (program.empty())
    {
        throw std::runtime_error("cannot read /proc/self/exe, to tell stale runs from fresh ones");
    }
    for (const auto& [name, version] : Versions())
    {
        program += version;
    }
    return HashOf(program);
}

} // namespace ns3::fever
