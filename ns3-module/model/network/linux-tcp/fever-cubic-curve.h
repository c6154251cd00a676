#pragma once

#include <cstdint>

namespace ns3::fever
{

/// How CUBIC (RFC 9438) moves a window that is past slow start. Windows are in segments, and times
/// in seconds.
class CubicCurve
{
  public:
    struct Shape
    {
        double c = 0.4;
        double beta = 0.7;
        bool fastConvergence = true;
    };

    /// Returns the threshold to which a loss brings `window` down.
    uint32_t OnLoss(const Shape& shape, uint32_t window);
    /// By how much `window` grows, now that `acked` more segments are acknowledged.
    uint32_t Growth(const Shape& shape,
                    uint32_t window,
                    uint32_t acked,
                    double now,
                    double shortestTrip);
    /// Idle time is no part of the curve.
    void OnIdleEnds(double idle, double now);
    /// Whether the present curve began within a second, so that queues may still be draining.
    bool IsYoung(double now) const;

  private:
    /// How many segments must be acknowledged for the window to grow by one.
    double SegmentsForGrowth(const Shape& shape, double window, uint32_t acked, double aimAt);

    // The curve begins when the window next grows after a loss.
    double m_epoch = 0;
    double m_renoWindow = 0;
    float m_secondsToPlateau = 0;
    uint32_t m_plateau = 0; ///< 0 until it has begun.
    uint32_t m_windowAtLoss = 0;
    float m_credit = 0; ///< Acknowledged segments, towards the next segment of growth.
};

// HyStart ends slow start before a loss does, on either of two signs that the path is full.

constexpr uint32_t HYSTART_LEAST_WINDOW = 16;
/// One sign is a round whose trips, after this many acknowledgements, are all too long.
constexpr uint32_t HYSTART_SAMPLES = 8;
bool IsTripTooLong(double trip, double shortestTrip);
/// The other is a train of acknowledgements, no further apart than this, that lasts long enough.
constexpr double HYSTART_TRAIN_GAP = 0.002;
double FullTrainLength(double shortestTrip);

} // namespace ns3::fever
