#include "codecs.h"
#include "sections.h"
#include "support/units/quantities.h"

namespace ns3::fever
{
namespace
{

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
                    setting.Fail(
                        "give transactions a second, as a number without quotes, or \"saturate\"");
                }
                return std::nullopt;
            },
            [number](const std::optional<double>& rate) {
                return rate ? number.write(*rate) : TomlString("saturate");
            }};
}

} // namespace

Fields
WorkloadFields(Scenario& scenario)
{
    WorkloadSettings& workload = scenario.workload;
    return Fields()
        .Add("rate", workload.rate, RateCodec())
        .Add("tx_size", workload.txSize, SizeCodec())
        .Add("block_txs", workload.blockTxs, IntegerCodec<uint32_t>(1, 1'000'000'000));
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
    if (Int128{scenario.workload.txSize} * scenario.workload.blockTxs > MAX_BLOCK_BYTES)
    {
        table->Fail("a full block, tx_size times block_txs, is over the limit of " +
                    FormatSize(MAX_BLOCK_BYTES) + "; lower either");
    }
}

} // namespace ns3::fever
