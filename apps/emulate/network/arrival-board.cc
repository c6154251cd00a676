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
    m_nanos[to * m_n + from] = static_cast<int64_t>(time.ns);
}

GlobalTime
ArrivalBoard::Last(NodeId from, NodeId to) const
{
    return GlobalTime::At(Duration::Nanos(m_nanos[to * m_n + from].load()));
}

} // namespace ns3::fever
