#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/units/quantities.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

constexpr uint32_t MAX_BLOCK_TXS = 1'000'000'000;
/// Unless block_txs is given.
constexpr uint32_t DIGESTS_IN_A_BLOCK = 10'000;

Codec<std::optional<double>>
RateCodec()
{
    const Codec<double> number = NumberCodec(0, 1e12);
    return {[number](const Setting& setting) -> std::optional<double> {
                if (!setting.IsString())
                {
                    return number.read(setting);
                }
                if (setting.AsString() != "saturate")
                {
                    setting.Fail("give the transactions per second, as a number without quotes, or "
                                 "\"saturate\"");
                }
                return std::nullopt;
            },
            [number](const std::optional<double>& rate) {
                return rate ? number.write(*rate) : TomlString("saturate");
            }};
}

/// Leaves a key of the batches out of what is written if there are none.
template <typename T>
Codec<T>
ForDigests(const WorkloadSettings& workload, Codec<T> codec)
{
    codec.write = [&workload, write = codec.write](const T& value) {
        return workload.digests ? write(value) : "";
    };
    return codec;
}

/// No link carries the batches in the model, so the user must hear if none could.
void
WarnOfHeavyBatches(const Setting& table, Scenario& scenario)
{
    const WorkloadSettings& workload = scenario.workload;
    const double n = scenario.protocol.nodes;
    const double needed =
        8 * workload.rate.value_or(0) * static_cast<double>(workload.txSize) * (n - 1) / n;
    if (const uint64_t bandwidth = scenario.network.bandwidth;
        bandwidth > 0 && needed > static_cast<double>(bandwidth))
    {
        scenario.warnings.push_back(
            fmt::format("{}the batches would take {:.3g} times network.bandwidth at each node. The "
                        "simulation does not send batches over the links, so this run commits more "
                        "than such a network could; lower workload.rate",
                        table.At("blocks").Where(),
                        needed / static_cast<double>(bandwidth)));
    }
}

void
CompleteBatching(const Setting& table, Scenario& scenario)
{
    WorkloadSettings& workload = scenario.workload;
    if (!workload.rate)
    {
        table.At("rate").Fail(
            "blocks = \"digests\" needs a fixed rate of transactions to fill its batches; set "
            "workload.rate to a number, or set blocks = \"transactions\"");
    }
    if (workload.batching.size == 0)
    {
        table.At("batch_size").Fail("give at least 1B");
    }
    if (!table.Find("batch_spread"))
    {
        // A batch goes to everyone, and their acknowledgements come back.
        workload.batching.spread =
            2 * LongestDelayEver(scenario.network, *scenario.placement, scenario.protocol.nodes);
    }
    if (!table.Find("block_txs"))
    {
        workload.blockTxs = static_cast<uint32_t>(std::min<uint64_t>(
            uint64_t{DIGESTS_IN_A_BLOCK} * workload.BatchTxsFor(scenario.protocol.nodes),
            MAX_BLOCK_TXS));
    }
    WarnOfHeavyBatches(table, scenario);
}

} // namespace

std::optional<Arrivals>
WorkloadSettings::ArrivalsFor(uint32_t n) const
{
    if (!rate)
    {
        return std::nullopt;
    }
    return digests ? batching.ArrivalsAt(*rate, n, txSize) : Arrivals{*rate};
}

uint32_t
WorkloadSettings::BatchTxsFor(uint32_t n) const
{
    return digests ? batching.TxsInBatch(rate.value_or(0), n, txSize) : 0;
}

Fields
WorkloadFields(Scenario& scenario)
{
    WorkloadSettings& workload = scenario.workload;
    Batching& batching = workload.batching;
    return Fields()
        .Add("rate", workload.rate, RateCodec())
        .Add("tx_size", workload.txSize, SizeCodec())
        .Add("block_txs", workload.blockTxs, IntegerCodec<uint32_t>(1, MAX_BLOCK_TXS))
        .Add("blocks", workload.digests, Unless(false, EitherCodec("transactions", "digests")))
        .Add("batch_size", batching.size, ForDigests(workload, SizeCodec()))
        .Add("batch_delay",
             batching.delay,
             ForDigests(workload, DurationCodec(scenario, MIN_STEP, MAX_STEP)))
        .Add("batch_spread",
             batching.spread,
             ForDigests(workload, DurationCodec(scenario, {}, 2 * MAX_STEP)));
}

void
ReadWorkload(const Setting& root, Scenario& scenario)
{
    const std::optional<Setting> table = root.Find("workload");
    if (!table)
    {
        return;
    }
    WorkloadFields(scenario).Read(*table);
    const WorkloadSettings& workload = scenario.workload;
    if (workload.digests)
    {
        CompleteBatching(*table, scenario);
    }
    for (const char* key : {"batch_size", "batch_delay", "batch_spread"})
    {
        if (!workload.digests && table->Find(key))
        {
            scenario.warnings.push_back(table->At(key).Where() +
                                        "this has no effect unless workload.blocks is \"digests\"");
        }
    }
    if (workload.txSize > MAX_BLOCK_BYTES ||
        PayloadBytesOf(workload.blockTxs,
                       workload.txSize,
                       workload.BatchTxsFor(scenario.protocol.nodes)) > MAX_BLOCK_BYTES)
    {
        table->Fail("a full block, tx_size times block_txs, is over the limit of " +
                    FormatSize(MAX_BLOCK_BYTES) + "; lower either");
    }
}

} // namespace ns3::fever
