#pragma once

#include "fields.h"
#include "scenario.h"

namespace ns3::fever
{

// Each part of a scenario file has a source file that lists its keys once, reads and checks them,
// and writes them back. Readers take the whole document, and run in this order.

void ReadProtocol(const Setting& root, Scenario& scenario);
void ReadNetwork(const Setting& root, Scenario& scenario);
void ReadLinks(const Setting& root, Scenario& scenario);
/// TCP, processors and captures.
void ReadHosts(const Setting& root, Scenario& scenario);
void ReadAttributes(const Setting& root, Scenario& scenario);
void ReadClocks(const Setting& root, Scenario& scenario);
void ReadWorkload(const Setting& root, Scenario& scenario);
void ReadWindows(const Setting& root, Scenario& scenario);
void ReadNetworkChanges(const Setting& root, Scenario& scenario);
void ReadRestarts(const Setting& root, Scenario& scenario);
void ReadNtp(const Setting& root, Scenario& scenario);
void ReadFaults(const Setting& root, Scenario& scenario);
void ReadProcesses(const Setting& root, Scenario& scenario);

Fields ProtocolFields(Scenario& scenario);
Fields NetworkFields(Scenario& scenario);
Fields AccessOverrideFields(const Scenario& scenario, AccessOverride& access);
Fields LinkOverrideFields(const Scenario& scenario, LinkOverride& link);
Fields NetworkChangeFields(const Scenario& scenario, NetworkChange& change);
Fields TcpFields(Scenario& scenario);
Fields CpuFields(Scenario& scenario);
Fields CpuOverrideFields(const Scenario& scenario, CpuOverride& own);
Fields CaptureFields(Scenario& scenario);
Fields ClockFields(Scenario& scenario);
Fields ClockOverrideFields(const Scenario& scenario, ClockOverride& clock);
Fields ClockEventFields(const Scenario& scenario, ClockEvent& event);
Fields NtpFields(const Scenario& scenario, NtpSettings& ntp);
Fields SourceEventFields(const Scenario& scenario, SourceEvent& event);
Fields WorkloadFields(Scenario& scenario);
Fields WindowFields(const Scenario& scenario, Window& window);
Fields RestartFields(const Scenario& scenario, RestartSettings& restart);
Fields FaultFields(const Scenario& scenario, FaultSettings& fault);
Fields ProcessFields(const Scenario& scenario, ProcessSettings& process);

/// The lines of [protocol].
std::string WriteProtocol(Scenario& scenario);
/// [clocks.ntp] and its events; empty if the scenario has none.
std::string WriteNtp(Scenario& scenario);

/// A list of names of the topology's links.
Codec<std::vector<uint32_t>> LinksCodec(const Scenario& scenario);
/// Which column of a topology's file is which.
Codec<std::map<std::string, std::string>> ColumnsCodec();
/// A bandwidth that is not unlimited.
Codec<uint64_t> CapacityCodec();
/// Fails `setting`, which asks for background traffic, unless packets are routed.
void RequireRouted(const Setting& setting, const Scenario& scenario);
/// The scenario's attributes, each name beginning with "ns3::".
std::vector<std::pair<std::string, std::string>> FullAttributes(const Scenario& scenario);

/**
 * The file that `path` names: the scenario's own copy under [files] if it has one, or else the one
 * on disk. Its text is kept in `scenario`, under the name that `name` is set to.
 */
TextFile LoadNamedFile(const Setting& root,
                       const Setting& path,
                       Scenario& scenario,
                       std::string& name);
/// The same for the `topology` of `table`, which `name` holds at first. It may be a built-in one.
TextFile LoadTopologyFile(const Setting& root,
                          const Setting& table,
                          Scenario& scenario,
                          std::string& name);
/// The scenario's own copy of the file that `path` names, if it has one and was not overridden.
std::optional<TextFile> EmbeddedFile(const Setting& root, const Setting& path);

} // namespace ns3::fever
