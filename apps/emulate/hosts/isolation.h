#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

namespace ns3::fever
{

/// What to do about any refusal of the kernel's, as an emulation sets up.
constexpr const char* RIGHTS_REMEDY =
    "an emulation needs root, so try sudo. Without root it needs user namespaces, and the right to "
    "read and write /dev/net/tun. In a container, it needs a privileged one";

/// Unless `success`, throws std::runtime_error: "cannot `what`", errno's reason, and that remedy.
void RequireRight(bool success, const std::string& what);

/// The new namespaces that the first process of an emulation is born in, and who its parent is.
struct Isolation
{
    int namespaces; ///< The flags of clone(2).
    uid_t user;
    gid_t group;

    /// It has a user namespace only if this process may not make the others without one.
    static Isolation Choose();

    /**
     * Call it first in that process. It gets a /proc that shows the emulation's processes alone,
     * and an empty /dev/shm, in which `spared` stays if it lies there.
     */
    void Enter(const std::filesystem::path& spared) const;
};

} // namespace ns3::fever
