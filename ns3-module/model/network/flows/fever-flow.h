#pragma once

#include "fever-flow-buffer.h"
#include "fever-flow-path.h"
#include "fever-flow-retries.h"
#include "fever-flow-window.h"

#include <memory>

namespace ns3::fever
{

/**
 * One replica's TCP connection to one peer, without packets.
 *
 * A message that fits the window leaves as one train. A longer one takes a few trains, one for each
 * round trip, and all further rounds are worked out in up to three hauls. Times are in seconds.
 * Events point to a flow, so it must not move.
 */
class Flow
{
  public:
    /// The connection has been open, and idle, since before the run.
    Flow(FlowNetwork& network, NodeId from, NodeId to);
    Flow(const Flow&) = delete;
    Flow& operator=(const Flow&) = delete;

    void Send(const Envelope& envelope);
    void OnCutsChanged();
    /// One end has gone down. All that is unsent is lost.
    void Close();
    /// Both ends are up again.
    void Connect();

  private:
    /// A loss that no later segment has shown yet.
    struct Stall
    {
        FlowRetries retries;
        uint32_t lost;
        bool dataArrived = false; ///< Only acknowledgements are lost.
        bool awaitsLink = false;  ///< The link is cut, so no attempt has an event.
        bool hasCutWindow = false;
    };

    struct HaulUnderWay
    {
        double start;
        uint64_t bytes;
        FlowPath::Booking booking;
    };

    /// All that only a flow which cannot send at once needs.
    struct Backlog
    {
        explicit Backlog(const FlowSettings& settings)
            : messages(settings)
        {
        }

        FlowBuffer messages;
        std::optional<Stall> stall;
        std::optional<HaulUnderWay> haul;
        double wakeAt = 0;
    };

    Backlog& NeedBacklog();
    /// Also ends any wait.
    void DropBacklog();
    bool IsCut() const;
    /// Calls `then` at `time`, unless another wait has replaced this one.
    void WaitUntil(double time, void (Flow::*then)(double now));

    /// Sends all that the window allows. `hadWaited` says that some of it had to wait for room.
    void Transmit(double now, bool hadWaited);
    void TransmitHeld(double now);
    /// Sends a train of the first message. `spare` is the room in the last segment that was sent
    /// at this moment. False if the flow has stalled.
    bool SendTrain(double now, bool hadWaited, uint64_t& spare);
    void SendHaul(double now);
    /// Frees the links of the haul, if there is one. What it had not sent by `time` is unsent
    /// again.
    void EndHaul(double time);
    /// Sends `bytes` of the first message, and delivers it if that is all.
    void Dispatch(const FlowPath::Departure& departure, uint64_t bytes, bool wasHeld);
    void AwaitRoom(double now);
    /// How long after the lost segments of a train the last of their repeats arrives.
    double DrawRepair(double now, const Train& train, uint32_t lost, bool moreFollows);

    // In fever-flow-stall.cc.
    /// `lost` segments get no answer, and nothing follows them.
    void BeginStall(double now, uint32_t lost, bool dataArrived = false);
    /// While only acknowledgements are lost, sends until the window is full or the first timeout.
    void SendUnanswered(double now);
    bool IsStalled() const;
    void AwaitRetry();
    void Retry(double now);
    /// Repairs the stall sooner if the segments of a later message can show the loss.
    void TryToShowLoss(double now);

    FlowPath m_path;
    FlowWindow m_window;
    std::unique_ptr<Backlog> m_backlog;
    uint32_t m_waits = 0; ///< Numbers the latest wait.
};

} // namespace ns3::fever
