#pragma once

#include "fever-disk.h"

#include <functional>
#include <map>

namespace ns3::fever
{

/// A disk for a simulated node: memory that outlasts the replica.
class MemoryDisk : public Disk
{
  public:
    /// `onWrite`, if given, is called at each write.
    explicit MemoryDisk(std::function<void()> onWrite = nullptr);

    void Write(const DurableState& state) override;
    const DurableState* Read() const override;
    void Keep(const BlockPtr& block) override;
    std::vector<BlockPtr> KeptBlocks() const override;

    void Wipe();

  private:
    std::function<void()> m_onWrite;
    std::optional<DurableState> m_state;
    std::map<BlockId, BlockPtr, ByViewThenHash> m_blocks;
};

} // namespace ns3::fever
