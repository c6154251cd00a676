#include "available-cores.h"

#include <sched.h>

#include <algorithm>
#include <thread>

namespace ns3::fever
{

std::size_t
AvailableCores()
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0
               ? CPU_COUNT(&cores)
               : std::max(1U, std::thread::hardware_concurrency());
}

} // namespace ns3::fever
