#include "fever-certificate.h"

namespace ns3::fever
{

std::string
ShortName(const Hash& hash)
{
    constexpr const char* DIGITS = "0123456789abcdef";
    std::string name;
    for (std::size_t i = 0; i < 8; ++i)
    {
        name += DIGITS[hash[i] >> 4];
        name += DIGITS[hash[i] & 0xf];
    }
    return name;
}

const CertificatePtr&
GenesisQc()
{
    static const CertificatePtr genesis = std::make_shared<const Certificate>();
    return genesis;
}

} // namespace ns3::fever
