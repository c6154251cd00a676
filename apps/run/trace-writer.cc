#include "trace-writer.h"

#include "support/text/numbers.h"

namespace ns3::fever
{

TraceWriter::TraceWriter(OutputFile& file, const Scenario& scenario)
    : m_file(file),
      m_placement(scenario.placement),
      m_withMessages(scenario.trace == "messages"),
      m_nodes(scenario.protocol.nodes),
      m_rescue(Pacemakers().Get(scenario.protocol.pacemaker).rescue)
{
}

void
TraceWriter::SetFaults(const std::vector<Fault>& faults)
{
    for (const Fault& fault : faults)
    {
        m_line.Clear();
        m_line.Text("behaviour", fault.behaviour);
        m_line.Seconds("start", fault.start.SinceZero());
        m_line.Field("end",
                     fault.end == GlobalTime::Never() ? "null"
                                                      : ExactSeconds(fault.end.SinceZero()));
        m_line.Field("down", Behaviours().Get(fault.behaviour).mute ? "true" : "false");
        std::string& list = m_faults[fault.node];
        list.append(list.empty() ? "" : ",").append(m_line.Close()).pop_back();
    }
}

void
TraceWriter::Write(const Event& event)
{
    if (const auto* sent = m_rescue ? std::get_if<Sent>(&event.what) : nullptr;
        sent != nullptr && sent->code == m_rescue->halt && sent->peer == (event.node + 1) % m_nodes)
    {
        WriteHalt(event, *sent);
    }
    if (!m_withMessages &&
        (std::holds_alternative<Sent>(event.what) || std::holds_alternative<Received>(event.what) ||
         std::holds_alternative<SentInSkip>(event.what)))
    {
        return;
    }
    m_line.Clear();
    m_line.Seconds("t", event.time.SinceZero());
    std::visit([&](const auto& what) { Add(event.node, what); }, event.what);
    m_file.Write(m_line.Close());
}

void
TraceWriter::WriteHalt(const Event& event, const Sent& sent)
{
    m_line.Clear();
    m_line.Seconds("t", event.time.SinceZero());
    Open("halt", event.node);
    m_line.Number("view", sent.view);
    m_file.Write(m_line.Close());
}

void
TraceWriter::Open(std::string_view name, NodeId node)
{
    m_line.Text("ev", name);
    if (node != NO_NODE)
    {
        m_line.Number("node", node);
    }
}

void
TraceWriter::Add(NodeId node, const Started& started)
{
    Open("start", node);
    m_line.Seconds("clock", started.clock.SinceZero());
    m_line.Field("drift", FormatNumber(started.drift.Ratio()));
    m_line.Text("site", m_placement->SiteOf(node));
    m_line.Field("faulty", started.faulty ? "true" : "false");
    if (const auto faults = m_faults.find(node); faults != m_faults.end())
    {
        m_line.Field("faults", "[" + faults->second + "]");
    }
}

void
TraceWriter::Add(NodeId node, const Entered& entered)
{
    Open("enter", node);
    m_line.Number("view", entered.view);
    m_line.Text("cause", entered.cause);
    m_line.Seconds("clock", entered.clock.SinceZero());
}

void
TraceWriter::Add(NodeId node, const Forwarded& forwarded)
{
    Open("forward", node);
    m_line.Seconds("from", forwarded.from.SinceZero());
    m_line.Seconds("to", forwarded.to.SinceZero());
}

void
TraceWriter::Add(NodeId node, const Proposed& proposed)
{
    Open("propose", node);
    AddBlock(proposed.block);
}

void
TraceWriter::Add(NodeId node, const QcFormed& qc)
{
    Open("qc", node);
    AddBlock(qc.block);
}

void
TraceWriter::Add(NodeId node, const VcFormed& vc)
{
    Open("vc", node);
    m_line.Number("view", vc.view);
}

void
TraceWriter::Add(NodeId node, const Committed& commit)
{
    Open("commit", node);
    m_line.Number("height", commit.block.height);
    AddBlock(commit.block);
    m_line.Number("first_tx", commit.firstTx);
    m_line.Number("txs", commit.txCount);
}

void
TraceWriter::Add(NodeId node, const WindowChanged& window)
{
    Open("window", node);
    m_line.Text("kind", NameOf(window.kind));
    m_line.Field("open", window.open ? "true" : "false");
}

void
TraceWriter::Add(NodeId node, const Sent& sent)
{
    Open("send", node);
    AddTransfer(sent);
    if (sent.code == MessageType::VOTE && sent.statement != nullptr &&
        sent.statement->kind != StatementKind::VOTE)
    {
        m_line.Text("phase",
                    sent.statement->kind == StatementKind::PREPARE ? "prepare" : "pre-commit");
    }
    if (sent.dropped)
    {
        m_line.Field("dropped", "true");
    }
}

void
TraceWriter::Add(NodeId node, const Received& received)
{
    Open("recv", node);
    AddTransfer(received);
    m_line.Seconds("sent", received.sent.SinceZero());
}

void
TraceWriter::Add(NodeId node, const ClockChanged& change)
{
    Open("clock", node);
    m_line.Seconds("clock", change.clock.SinceZero());
    m_line.Field("drift", FormatNumber(change.drift.Ratio()));
    m_line.Seconds("step", change.step);
    if (change.timeOfDayAlone)
    {
        m_line.Field("time_of_day", "true");
    }
}

void
TraceWriter::Add(NodeId node, const Skipped& skipped)
{
    Open("skip", node);
    m_line.Seconds("to", skipped.to.SinceZero());
}

void
TraceWriter::Add(NodeId node, const SentInSkip& sent)
{
    Open("skipped_sends", node);
    m_line.Number("messages", sent.messages);
    m_line.Number("words", sent.words);
    m_line.Number("bytes", sent.bytes);
}

void
TraceWriter::AddBlock(const BlockId& block)
{
    m_line.Number("view", block.view);
    if (!SameBytes(block.hash, m_block))
    {
        m_block = block.hash;
        m_blockName = ShortName(m_block);
    }
    m_line.Text("block", m_blockName);
}

void
TraceWriter::AddTransfer(const Transfer& transfer)
{
    m_line.Number("peer", transfer.peer);
    m_line.Text("type", transfer.type);
    m_line.Number("view", transfer.view);
    m_line.Number("words", transfer.words);
    m_line.Number("bytes", transfer.bytes);
    m_line.Number("serial", transfer.serial);
}

} // namespace ns3::fever
