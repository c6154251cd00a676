#pragma once

#include "ns3/fever-pool.h"

#include <memory>
#include <utility>

namespace ns3::fever
{

/// Something to do once. It costs far less than an ns-3 event, but cannot be cancelled.
class LoopTask
{
  public:
    virtual ~LoopTask() = default;

    /// Deletes the task too, even if it throws.
    virtual void RunAndDelete() = 0;
};

/// A task that calls `Action`, in memory that is recycled.
template <typename Action>
class PooledTask final : public LoopTask, public PoolAllocated<PooledTask<Action>>
{
  public:
    template <typename From>
    explicit PooledTask(std::in_place_t /*tag*/, From&& action)
        : m_action(std::forward<From>(action))
    {
    }

    void RunAndDelete() override
    {
        const std::unique_ptr<PooledTask> self(this);
        m_action();
    }

  private:
    Action m_action;
};

template <typename Action>
std::unique_ptr<LoopTask>
MakeLoopTask(Action&& action)
{
    return std::make_unique<PooledTask<std::decay_t<Action>>>(std::in_place,
                                                              std::forward<Action>(action));
}

} // namespace ns3::fever
