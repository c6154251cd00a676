#include "pacemaker-keys.h"

#include "codecs.h"
#include "scenario-limits.h"
#include "support/text/quoting.h"

#include "ns3/fever-catalogue.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

template <typename T>
Codec<PacemakerValue>
KeyValueCodec(const Codec<T>& codec)
{
    return {[codec](const Setting& setting) { return PacemakerValue(codec.read(setting)); },
            [codec](const PacemakerValue& value) { return codec.write(std::get<T>(value)); }};
}

/// Also takes "never" for 0, if `least` is 0.
Codec<Duration>
KeyTimeCodec(const Scenario& scenario, Duration least, Duration most)
{
    const Codec<Duration> time =
        DurationCodec(scenario, std::max(least, MIN_STEP), std::min(most, 10 * MAX_STEP));
    return {[time, least](const Setting& setting) {
                const bool never = setting.IsString() && setting.AsString() == "never";
                return never && least == Duration{} ? Duration{} : time.read(setting);
            },
            [time](Duration value) {
                return value == Duration{} ? TomlString("never") : time.write(value);
            }};
}

Codec<PacemakerValue>
CodecOfKey(const PacemakerKey& key, const Scenario& scenario)
{
    if (const auto* least = std::get_if<int64_t>(&key.least))
    {
        return KeyValueCodec(IntegerCodec<int64_t>(*least, std::get<int64_t>(key.most)));
    }
    if (const auto* least = std::get_if<double>(&key.least))
    {
        return KeyValueCodec(NumberCodec(*least, std::get<double>(key.most)));
    }
    if (const auto* least = std::get_if<Duration>(&key.least))
    {
        return KeyValueCodec(KeyTimeCodec(scenario, *least, std::get<Duration>(key.most)));
    }
    return key.choices.empty() ? KeyValueCodec(BoolCodec())
                               : KeyValueCodec(ChoiceCodec(key.choices));
}

} // namespace

void
AddPacemakerKey(Fields& fields, Scenario& scenario, const std::string& name)
{
    if (name.empty() ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos)
    {
        throw std::logic_error(fmt::format(
            "this program adds {} to PacemakerKeys(); give the key a name of lower-case "
            "letters, digits and _",
            Quoted(name)));
    }
    ProtocolSettings& protocol = scenario.protocol;
    const Codec<PacemakerValue> codec = CodecOfKey(PacemakerKeys().Get(name), scenario);
    const auto isRead = [&protocol, name] {
        return Pacemakers().Get(protocol.pacemaker).Reads(name);
    };
    const auto read = [=, &protocol](const Setting& setting) {
        if (const PacemakerValue value = codec.read(setting); isRead())
        {
            protocol.keys[name] = value;
        }
    };
    const auto write = [=, &protocol] { return isRead() ? codec.write(protocol.Key(name)) : ""; };
    fields.Add(name, read, write);
}

void
WarnOfUnreadKeys(const Setting& table, Scenario& scenario)
{
    const std::string& pacemaker = scenario.protocol.pacemaker;
    for (const std::string& key : PacemakerKeys().NamesInOrderAdded())
    {
        if (table.Find(key) && !Pacemakers().Get(pacemaker).Reads(key))
        {
            scenario.warnings.push_back(
                fmt::format("{}this has no effect under {}, and is left out of the run",
                            table.At(key).Where(),
                            pacemaker));
        }
    }
}

} // namespace ns3::fever
