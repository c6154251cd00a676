#pragma once

#include <cstdint>

namespace ns3::fever
{

/**
 * The hauls that are under way on one link. They do not join its queue, since TCP never has more
 * than a window there. They take the time that trains leave, one haul after another, and trains
 * wait for the queue that their windows keep up. Times are in seconds.
 */
class HaulLoad
{
  public:
    /// What one haul asks of the link.
    struct Share
    {
        double length = 0;    ///< The link's time for all of it.
        double window = 0;    ///< The link's time for one round of it.
        double roundTrip = 0; ///< Over idle links.
    };

    /// Returns when the link will have carried it, beginning no sooner than `from`.
    double Add(const Share& share, double from);
    /// The haul is over. If it was broken off, the share `unsent` of it is given back.
    void Remove(const Share& share, double unsent);
    /// A train of this length passes at `now`. Returns how long the hauls' queue is for it.
    double Pass(double now, double length);

  private:
    uint32_t m_hauls = 0;
    double m_free = 0;
    double m_windows = 0;
    double m_demand = 0; ///< What the windows would send with no queue, as a share of the link.
};

} // namespace ns3::fever
