#include "measure.h"

#include "support/process/reporting-child.h"

#include <cstring>
#include <ctime>
#include <stdexcept>

namespace
{

double g_signed = 0;
double g_verified = 0;

} // namespace

// The linker's --wrap sends the program's calls to libsodium through these.
extern "C"
{
    using Bytes = const unsigned char*;
    int __real_crypto_sign_verify_detached(Bytes, Bytes, unsigned long long, Bytes);
    int __real_crypto_sign_detached(unsigned char*,
                                    unsigned long long*,
                                    Bytes,
                                    unsigned long long,
                                    Bytes);

    int __wrap_crypto_sign_verify_detached(Bytes signature,
                                           Bytes text,
                                           unsigned long long size,
                                           Bytes key)
    {
        ++g_verified;
        return __real_crypto_sign_verify_detached(signature, text, size, key);
    }

    int __wrap_crypto_sign_detached(unsigned char* signature,
                                    unsigned long long* length,
                                    Bytes text,
                                    unsigned long long size,
                                    Bytes key)
    {
        ++g_signed;
        return __real_crypto_sign_detached(signature, length, text, size, key);
    }
}

namespace ns3::fever
{

double
ProcessorSeconds()
{
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

Work
MeasureApart(const std::function<Work()>& work)
{
    ReportingChild child({"cannot start a process"}, [&work](const ReportingChild::Send& send) {
        Work done = work();
        done.totalSeconds = ProcessorSeconds();
        done.signed25519 = g_signed;
        done.verified25519 = g_verified;
        send({reinterpret_cast<const char*>(&done), sizeof done});
    });
    const std::optional<std::string> report = child.Receive();
    if (!report)
    {
        throw std::runtime_error("the measured process failed");
    }
    Work result;
    std::memcpy(&result, report->data(), sizeof result);
    result.peakBytes = child.Wait().peakBytes;
    return result;
}

} // namespace ns3::fever
