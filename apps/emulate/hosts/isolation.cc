#include "isolation.h"

#include "support/files/descriptor.h"
#include "support/process/child-process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>
#include <sys/mount.h>

#include <fstream>

namespace ns3::fever
{
namespace
{

void
WriteOwnSetting(const std::string& name, const std::string& value)
{
    RequireRight(static_cast<bool>(std::ofstream("/proc/self/" + name) << value << std::flush),
                 "become root in a user namespace");
}

/// libfaketime leaves files there, which are named after processes and must not outlast the run.
void
HideSharedMemory(const std::filesystem::path& spared)
{
    const std::filesystem::path shared = "/dev/shm";
    std::error_code ignored;
    const std::filesystem::path real = canonical(spared, ignored);
    const bool isInside = real.string().starts_with(shared.string() + "/");
    const Descriptor kept(isInside ? open(real.c_str(), O_PATH | O_CLOEXEC) : -1);
    if (real == shared ||
        mount("tmpfs", shared.c_str(), "tmpfs", MS_NOSUID | MS_NODEV, nullptr) != 0 || !isInside)
    {
        return;
    }
    create_directories(real);
    const std::string source = fmt::format("/proc/self/fd/{}", kept.Get());
    RequireRight(mount(source.c_str(), real.c_str(), nullptr, MS_BIND, nullptr) == 0,
                 "keep " + real.string() + " in view");
}

} // namespace

void
RequireRight(bool success, const std::string& what)
{
    if (!success)
    {
        StartFailure{"cannot " + what, RIGHTS_REMEDY}.Throw();
    }
}

Isolation
Isolation::Choose()
{
    constexpr int OWN = CLONE_NEWPID | CLONE_NEWNS | CLONE_NEWNET;
    const pid_t trial = StartChild([] {}, CLONE_NEWPID);
    if (trial > 0)
    {
        WaitForChild(trial);
    }
    return {trial > 0 ? OWN : OWN | CLONE_NEWUSER, geteuid(), getegid()};
}

void
Isolation::Enter(const std::filesystem::path& spared) const
{
    if ((namespaces & CLONE_NEWUSER) != 0)
    {
        WriteOwnSetting("setgroups", "deny");
        WriteOwnSetting("uid_map", fmt::format("0 {} 1", user));
        WriteOwnSetting("gid_map", fmt::format("0 {} 1", group));
    }
    // From here on, no mount reaches the host.
    RequireRight(mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0,
                 "keep the emulation's mounts to itself");
    RequireRight(mount("proc", "/proc", "proc", MS_NOSUID | MS_NODEV | MS_NOEXEC, nullptr) == 0,
                 "mount a /proc for the emulation's processes");
    HideSharedMemory(spared);
}

} // namespace ns3::fever
