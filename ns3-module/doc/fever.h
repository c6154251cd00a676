// For Doxygen only: the module's front page.

/**
 * \defgroup fever Fever
 *
 * BFT view synchronisation on a wide-area network, with a clock for each node.
 *
 * | To | Start at |
 * |---|---|
 * | Put replicas on nodes | ns3::fever::FeverHelper, and the attributes of ns3::fever::Committee |
 * | Join the nodes | ns3::fever::WanHelper, or any IPv4 network |
 * | Give them clocks | ns3::fever::ClockHelper, ns3::fever::NodeClock |
 * | Add outages and faults | ns3::fever::Window, ns3::fever::Fault |
 * | See what happened | ns3::fever::Event, ns3::fever::Summary |
 * | Write a pacemaker | ns3::fever::Synchroniser, ns3::fever::PacemakerKey |
 * | Write a core or a fault | ns3::fever::Core, ns3::fever::Behaviour |
 * | Run replicas without ns-3 | ns3::fever::ReplicaBuilder, ns3::fever::Monitor |
 */

/// Everything of the Fever module.
namespace ns3::fever
{
}

// ns-3's own pages have a main page already.
#ifdef FEVER_PAGES_ALONE
/**
 * \mainpage
 * \copydoc fever
 */
#endif
