#pragma once

#include <cstdio>

namespace ns3::fever
{

/// As the `most` of a target that has no upper end.
constexpr double NO_MOST = 1e300;

inline void
PrintTargetHeading()
{
    std::printf("\n%-54s %9s  %s\n", "", "Measured", "Target");
}

/// A `least` of 0 is no lower end. A figure with neither end is only reported.
inline void
PrintTarget(const char* what, double figure, double least = 0, double most = NO_MOST)
{
    std::printf("%-54s %9.4g  ", what, figure);
    if (least != 0 && most != NO_MOST)
    {
        std::printf("%g to %g", least, most);
    }
    else if (least != 0 || most != NO_MOST)
    {
        std::printf(least == 0 ? "at most %g" : "at least %g", least == 0 ? most : least);
    }
    std::puts(figure >= least && figure <= most ? "" : "  MISSED");
    std::fflush(stdout);
}

} // namespace ns3::fever
