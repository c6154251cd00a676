#include "program-clock.h"

#include <fmt/format.h>

namespace ns3::fever
{

bool
ProgramClock::IsTrue() const
{
    return ahead == Duration{} && drift == 0;
}

std::string
ProgramClock::ForFaketime() const
{
    return fmt::format("{}{} x{:.15f}",
                       ahead < Duration{} ? "" : "+",
                       ExactSeconds(ahead),
                       1 + drift);
}

ProgramClock
ProgramClockAt(NodeClock& clock, GlobalTime time)
{
    while (clock.NextChange() <= time)
    {
        clock.Change();
    }
    const LocalTime timeOfDay = clock.GetOscillator().Read(time) + clock.TimeOfDayLead();
    // A daemon holds its clock at the true rate, until it loses its source.
    return {timeOfDay.SinceZero() - time.SinceZero(),
            clock.GetDaemon() != nullptr ? 0 : clock.GetDrift()};
}

std::optional<std::filesystem::path>
FindFaketime()
{
    for (const std::filesystem::path folder :
         {"/usr/lib/" FEVER_LIBRARY_ARCHITECTURE, "/usr/lib64", "/usr/lib", "/usr/local/lib"})
    {
        std::error_code ignored;
        if (const auto library = folder / "faketime/libfaketimeMT.so.1"; exists(library, ignored))
        {
            return library;
        }
    }
    return std::nullopt;
}

} // namespace ns3::fever
