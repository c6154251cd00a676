#pragma once

#include "fever-flow-settings.h"

#include "ns3/fever-rto-estimator.h"

#include <optional>

namespace ns3::fever
{

/**
 * When Linux tries a connection again that gets no answer: a probe, then timeouts that double, and
 * once the connection has died, a new one after another. Times are in seconds.
 */
class FlowRetries
{
  public:
    enum class Attempt
    {
        PROBE,
        TIMEOUT,
        CONNECT,
    };

    /// The last acknowledgement came at `since`, and `lost` segments are left without one.
    static FlowRetries AfterSilence(double since, uint32_t lost, const RtoEstimator& rto);
    static FlowRetries OfNewConnection(double now);

    /// The time of the next attempt.
    double Next() const;
    /// Whether no attempt has been made yet, on a connection that is alive.
    bool AwaitsProbe() const;
    /// Makes the next attempt, and says what it was.
    Attempt Make(const FlowSettings& settings, RtoEstimator& rto);
    /// Has every attempt before `now` fail, in a number of steps that does not grow with the time.
    void FailUntil(double now, const FlowSettings& settings, RtoEstimator& rto);

  private:
    FlowRetries(Attempt attempt, double time);

    Attempt m_attempt;
    double m_next;
    std::optional<double> m_death; ///< The first timeout from then on ends the connection.
};

} // namespace ns3::fever
