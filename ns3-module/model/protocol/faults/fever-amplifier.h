#pragma once

#include "fever-byzantine.h"

namespace ns3::fever
{

/**
 * Cogsworth's dearest adversary. It leads no view and lets nobody into one, but hands each TC that
 * it forms to the view's other relays, each of which broadcasts it and draws n votes.
 */
class Amplifier : public Byzantine
{
  public:
    using Byzantine::Byzantine;

  private:
    void Filter(NodeId to, const MessagePtr& message) override;
    void Report(const Step& step) override;
};

} // namespace ns3::fever
