#pragma once

#include "json-line.h"
#include "scenario/scenario.h"
#include "support/files/output-file.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-event.h"
#include "ns3/fever-fault.h"

namespace ns3::fever
{

/// Writes events as the lines of trace.jsonl, at the scenario's level of detail.
class TraceWriter
{
  public:
    TraceWriter(OutputFile& file, const Scenario& scenario);

    /// For the `start` events, so call it first.
    void SetFaults(const std::vector<Fault>& faults);
    void Write(const Event& event);

  private:
    // Each opens the line with its event's name, and adds the event's fields.
    void Add(NodeId node, const Started& started);
    void Add(NodeId node, const Entered& entered);
    void Add(NodeId node, const Forwarded& forwarded);
    void Add(NodeId node, const Proposed& proposed);
    void Add(NodeId node, const QcFormed& qc);
    void Add(NodeId node, const VcFormed& vc);
    void Add(NodeId node, const Committed& commit);
    void Add(NodeId node, const WindowChanged& window);
    void Add(NodeId node, const Sent& sent);
    void Add(NodeId node, const Received& received);
    void Add(NodeId node, const ClockChanged& change);
    void Add(NodeId node, const Skipped& skipped);
    void Add(NodeId node, const SentInSkip& sent);

    /// The first of the messages in which a node says that it has halted.
    void WriteHalt(const Event& event, const Sent& sent);
    void Open(std::string_view name, NodeId node);
    void AddBlock(const BlockId& block);
    void AddTransfer(const Transfer& transfer);

    OutputFile& m_file;
    std::shared_ptr<const Placement> m_placement;
    bool m_withMessages;
    uint32_t m_nodes;
    std::optional<RescueClaim> m_rescue;
    std::map<NodeId, std::string> m_faults; ///< As JSON, without the brackets.
    JsonLine m_line;
    /// The last block that was named, kept because every node commits the same block in turn.
    Hash m_block{};
    std::string m_blockName = ShortName(m_block);
};

} // namespace ns3::fever
