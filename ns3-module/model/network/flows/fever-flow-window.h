#pragma once

#include "fever-flow-settings.h"

#include "ns3/fever-cubic-curve.h"
#include "ns3/fever-rto-estimator.h"
#include "ns3/fever-window-decay.h"

#include <limits>
#include <vector>

namespace ns3::fever
{

/// Segments that leave back to back, and how they fare. Times are in seconds.
struct Train
{
    double sent = 0;
    uint32_t segments = 0;
    uint32_t clean = 0; ///< Those ahead of the first that is lost.

    // From `sent`: to the first acknowledgement, to the last, and to when the window has room
    // again.
    float firstTrip = 0;
    float lastTrip = 0;
    float blocks = 0;
    float spacing = 0; ///< A segment's time on the slower link.
    // Of `blocks`, how much is due to each access link.
    float onUplink = 0;
    float onDownlink = 0;

    /// The window up to which slow start may grow on its acknowledgements; unlimited if the window
    /// held the sender back.
    uint32_t earns = 0;

    double Done() const
    {
        return sent + blocks;
    }
};

/**
 * A connection's congestion window and timeout under Linux's CUBIC, moved a train at a time and not
 * an acknowledgement at a time. It has no events: a train's acknowledgements count when the sender
 * next looks.
 */
class FlowWindow
{
  public:
    /// Of a connection whose handshake took `trip`, and ended at `now`.
    FlowWindow(const FlowSettings& settings, double trip, double now);

    /// How many more segments both this window and the receiver's allow.
    uint32_t Room(const FlowSettings& settings) const;
    uint32_t InFlight() const;
    /// The oldest that is unacknowledged; null if there is none.
    const Train* Oldest() const;
    /// When all that has been sent will have been acknowledged.
    double AllDone() const;
    RtoEstimator& Rto();

    /// Counts the acknowledgements that have come by `time`.
    void CatchUp(double time);
    /// The application writes to a connection that had nothing left to send.
    void OnWritten(const FlowSettings& settings, double now);
    /// `hadWaited` says that the train had been waiting for room.
    void OnSent(const FlowSettings& settings, Train train, bool hadWaited);
    /// The rounds so far really end this many seconds later. That time is neither idle nor growth.
    void Postpone(double seconds);
    /// No acknowledgement will come for what is in flight, and rounds that were planned beyond
    /// `now` do not happen.
    void Abandon(double now);
    /// A loss is found at `now`.
    void OnLoss(double now);
    /// Only one segment is known to be on its way, and slow start begins from there.
    void RestartFromOne();
    /// As RestartFromOne(), and CUBIC forgets what it knew of the path.
    void OnTimeout();

  private:
    static constexpr uint32_t UNLIMITED = std::numeric_limits<uint32_t>::max();

    void OnAcknowledged(const Train& train);
    /// The window at which HyStart ends slow start in this train's round.
    uint32_t HyStartLimit(const Train& train) const;
    void Shrink(WindowDecay::Sizes sizes);

    uint32_t m_window;
    uint32_t m_threshold = UNLIMITED;
    uint32_t m_inFlight = 0;
    bool m_pathIsFull = false;
    double m_lastSent;
    double m_roundEnd; ///< A round ends when something that was sent after this is acknowledged.
    double m_lastLoss = -std::numeric_limits<double>::infinity();
    // Most connections have at most one train in flight, and so need no further memory.
    Train m_oldest;
    std::vector<Train> m_later;
    RtoEstimator m_rto;
    WindowDecay m_decay;
    CubicCurve m_curve;
};

} // namespace ns3::fever
