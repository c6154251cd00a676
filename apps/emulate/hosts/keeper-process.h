#pragma once

#include "emulate/emulation-plan.h"
#include "emulate/network/arrival-board.h"
#include "keeper-line.h"

namespace ns3::fever
{

/**
 * The keeper of hosts/keeper.h, as the emulator sees it. When this is destroyed, every process of
 * the emulation is gone. A failure of the keeper's is thrown from whichever call hears of it.
 */
class KeeperProcess
{
  public:
    /// Returns once the nodes' namespaces are made. No simulator may exist in this process.
    KeeperProcess(const EmulationPlan& plan, const ArrivalBoard& board);

    /// Each node's TUN device.
    const std::vector<Descriptor>& Devices() const;
    /// The nodes' processes start when their times come.
    void Start(const RunClock& clock) const;

    /// Readable when TakeNews() will not wait.
    int NewsDescriptor() const;
    /// False if there will be no more.
    bool TakeNews();
    /// Waits for all processes to end, and adds what the keeper knows to `record`.
    void Finish(EmulationRecord& record);

  private:
    std::pair<KeeperLine, KeeperLine> m_line = KeeperLine::MakePair(); ///< The first end is ours.
    std::optional<ChildProcess> m_process;
    std::vector<Descriptor> m_devices;
    std::vector<ProgramRun> m_programs;
    std::optional<uint64_t> m_overflowed; ///< Known when the keeper is done.
};

/// Throws std::runtime_error, with the remedy, unless this process can set up an emulation. Throws
/// InputError if the kernel lacks the congestion control that `tcp` names.
void RequireMeansToEmulate(const TcpSettings& tcp = {});

} // namespace ns3::fever
