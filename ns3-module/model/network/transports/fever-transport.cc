#include "fever-transport.h"

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(Transport);

TypeId
Transport::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::Transport").SetParent<Object>().SetGroupName("Fever");
    return id;
}

bool
Transport::LoseOnWire(const Cut& /*cut*/)
{
    return false;
}

void
Transport::OnCutsChanged()
{
}

double
Transport::AssuredRate(NodeId /*node*/) const
{
    return 0;
}

void
Transport::SetUp(NodeId /*node*/, bool /*up*/)
{
}

bool
Transport::WaitsForWrites(NodeId /*node*/) const
{
    return false;
}

void
Transport::OnWrite(NodeId /*node*/)
{
}

} // namespace ns3::fever
