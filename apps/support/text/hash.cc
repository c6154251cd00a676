#include "hash.h"

#include <sodium.h>

#include <array>

namespace ns3::fever
{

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

} // namespace ns3::fever
