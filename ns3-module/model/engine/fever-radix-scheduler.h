#pragma once

#include "fever-radix-queue.h"

#include "ns3/scheduler.h"

namespace ns3::fever
{

/// A RadixQueue for any of ns-3's simulators. Pass it to Simulator::SetScheduler().
class RadixScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId();

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    RadixQueue<Event> m_queue;
};

} // namespace ns3::fever
