#include "arrival-board.h"

#include <sys/mman.h>

#include <new>

namespace ns3::fever
{

ArrivalBoard::ArrivalBoard(uint32_t n)
    : m_n(n)
{
    void* const memory = mmap(nullptr,
                              m_n * m_n * sizeof *m_nanos,
                              PROT_READ | PROT_WRITE,
                              MAP_SHARED | MAP_ANONYMOUS,
                              -1,
                              0);
    if (memory == MAP_FAILED) // NOLINT(performance-no-int-to-ptr)
    {
        throw std::bad_alloc();
    }
    m_nanos = new (memory) std::atomic<int64_t>[m_n * m_n];
}

ArrivalBoard::~ArrivalBoard()
{
    munmap(m_nanos, m_n * m_n * sizeof *m_nanos);
}

void
ArrivalBoard::Note(NodeId from, NodeId to, GlobalTime time)
{
    int64_t none = 0;
    m_nanos[to * m_n + from].compare_exchange_strong(none, static_cast<int64_t>(time.ns));
}

std::optional<GlobalTime>
ArrivalBoard::TakeOldest(NodeId from, NodeId to) const
{
    const int64_t nanos = m_nanos[to * m_n + from].exchange(0);
    return nanos == 0 ? std::nullopt : std::optional(GlobalTime::At(Duration::Nanos(nanos)));
}

} // namespace ns3::fever
