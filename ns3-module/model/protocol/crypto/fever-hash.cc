#include "fever-hash.h"

#include <sodium.h>

namespace ns3::fever
{
namespace
{

void
StartSodium()
{
    static const bool started = sodium_init() >= 0;
    if (!started)
    {
        throw std::runtime_error("libsodium could not be initialised");
    }
}

} // namespace

Hash
HashOf(const ShortBytes& bytes)
{
    StartSodium();
    Hash hash;
    crypto_generichash(hash.data(), hash.size(), bytes.Data(), bytes.Size(), nullptr, 0);
    return hash;
}

Hash
DeriveSecret(std::string_view purpose, uint64_t seed, uint64_t index)
{
    ShortBytes bytes;
    PutInteger(bytes, seed);
    PutInteger(bytes, index);
    bytes.Append(reinterpret_cast<const uint8_t*>(purpose.data()), purpose.size());
    return HashOf(bytes);
}

std::vector<uint8_t>
ExpandSecret(const Hash& secret, std::size_t count)
{
    static_assert(sizeof(Hash) == randombytes_SEEDBYTES);
    StartSodium();
    std::vector<uint8_t> bytes(count);
    randombytes_buf_deterministic(bytes.data(), count, secret.data());
    return bytes;
}

} // namespace ns3::fever
