#include "json-records.h"

#include "json-flattener.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::fever
{
namespace
{

using JsonKind = JsonNode::Kind;

std::size_t
CountNumbers(const JsonNode& node)
{
    std::size_t count = LooksLikeDelay(node.text) ? 1 : 0;
    for (const JsonNode& child : node.children)
    {
        count += CountNumbers(child);
    }
    return count;
}

/// Whether one of `names` is a key or a value anywhere below `node`.
bool
MentionsAny(const JsonNode& node, const std::set<std::string>& names)
{
    return std::ranges::any_of(node.children, [&](const JsonNode& child) {
        return names.contains(FoldName(child.key)) || names.contains(FoldName(child.text)) ||
               MentionsAny(child, names);
    });
}

/// Whether the delays are round trips, if the field is a flag such as "one_way": true.
std::optional<bool>
RoundTripFlag(const JsonNode& field)
{
    std::string name;
    for (const std::string& word : HeadingWords(field.key))
    {
        name += word == "is" ? "" : word;
    }
    const bool oneWay = IsOneOf(name, {"oneway", "1way", "owd"});
    const bool yes = IsOneOf(FoldName(field.text), {"true", "yes", "1"});
    if ((!oneWay && !IsOneOf(name, {"roundtrip", "rtt"})) ||
        (!yes && !IsOneOf(FoldName(field.text), {"false", "no"})))
    {
        return std::nullopt;
    }
    return yes != oneWay;
}

/// Whether the field should give the unit of the delays, but names none that a delay can have.
bool
GivesUnknownUnit(const JsonNode& field)
{
    const bool isOfDelays = HeadingWords(field.key).size() == 1 || NamesDelay(field.key) ||
                            HeadingHas(field.key, {"time"});
    if (!isOfDelays || !HeadingHas(field.key, {"unit", "units"}) || IsNumberOrGap(field.text))
    {
        return false;
    }
    DelayNotation alone;
    alone.Learn("(" + FoldName(field.text) + ")");
    return !alone.unit;
}

/// Takes what fields such as "unit": "us" say of the delays beside them.
void
LearnFromFields(const TextFile& file, const JsonNode& object, Records& records)
{
    DelayNotation& notation = records.notation;
    for (const JsonNode& member : object.children)
    {
        if (const std::optional<bool> roundTrip = RoundTripFlag(member))
        {
            notation.roundTrip = roundTrip;
        }
        else if (member.IsScalar())
        {
            const bool isUnit = HeadingHas(member.key, {"unit", "units"});
            notation.Learn(isUnit ? "(" + FoldName(member.text) + ")" : member.text);
            if (GivesUnknownUnit(member))
            {
                records.warnings.push_back(
                    MessagePrefix(file) + fmt::format("{} is {}, which is not a known unit of "
                                                      "delay and is ignored; write ns, us, ms or s",
                                                      Quoted(member.key),
                                                      Quoted(member.text)));
            }
        }
        else if (member.IsFlat() && HeadingHas(member.key, {"meta", "metadata", "info"}))
        {
            LearnFromFields(file, member, records);
        }
    }
}

/// The member that holds the data, if `object` is only an envelope round it. The keys of an
/// envelope, unlike the names of sites, do not come up again inside.
const JsonNode*
EnvelopeContent(const JsonNode& object, DelayStatistic statistic)
{
    std::set<std::string> keys;
    std::size_t total = 0;
    std::pair<std::size_t, const JsonNode*> largest{0, nullptr};
    const JsonNode* delays = nullptr;
    for (const JsonNode& member : object.children)
    {
        if (member.IsScalar())
        {
            continue;
        }
        keys.insert(FoldName(member.key));
        const std::size_t count = member.IsFlat() ? 0 : CountNumbers(member);
        if (count > 0 &&
            (statistic == DelayStatistic::P90 ? HeadingHas(member.key, {"p90"})
                                              : HeadingHas(member.key, {"p50", "median"})))
        {
            return &member;
        }
        total += count;
        largest = count > largest.first ? std::pair{count, &member} : largest;
        delays = count > 0 && delays == nullptr && NamesDelay(member.key) ? &member : delays;
    }
    if (delays != nullptr || 2 * largest.first <= total)
    {
        return delays;
    }
    keys.erase("");
    return keys.size() > 1 && MentionsAny(*largest.second, keys) ? nullptr : largest.second;
}

/// The names for an array of arrays: the lists of strings beside it, which must agree.
const JsonNode*
MatrixNames(const TextFile& file, const JsonNode& envelope, const JsonNode& matrix)
{
    const JsonNode* names = nullptr;
    for (const JsonNode& member : envelope.children)
    {
        if (member.kind != JsonKind::ARRAY || !member.IsFlat() || member.key == "warnings" ||
            member.children.size() != matrix.children.size() || member.children[0].text.empty() ||
            (CountNumbers(member) > 0 && member.key != "sites"))
        {
            continue;
        }
        if (names != nullptr && !std::ranges::equal(names->children,
                                                    member.children,
                                                    {},
                                                    &JsonNode::text,
                                                    &JsonNode::text))
        {
            throw InputError(
                MessagePrefix(file) +
                fmt::format("either {} or {} could name the rows and columns of {}; keep one",
                            Quoted(names->key),
                            Quoted(member.key),
                            Quoted(matrix.key)));
        }
        names = &member;
    }
    return names;
}

bool
IsJsonRow(const JsonNode& node)
{
    return node.kind == JsonKind::ARRAY && node.IsFlat();
}

bool
IsJsonMatrix(const JsonNode& node)
{
    return node.kind == JsonKind::ARRAY && !node.children.empty() &&
           std::ranges::all_of(node.children, [&](const JsonNode& row) {
               return IsJsonRow(row) && row.children.size() == node.children.size() &&
                      std::ranges::all_of(row.children, [](const JsonNode& cell) {
                          return LooksLikeDelay(cell.text) || IsBlankCell(cell.text);
                      });
           });
}

void
LayOutMatrix(const JsonNode& matrix, const JsonNode* names, Records& records)
{
    records.headings = {""};
    for (const JsonNode& row : matrix.children)
    {
        const std::size_t index = records.rows.size();
        records.headings.push_back(names != nullptr ? names->children[index].text
                                                    : std::to_string(index));
        records.rows.push_back({0, {records.headings.back()}});
        for (const JsonNode& cell : row.children)
        {
            records.rows.back().cells.push_back(cell.text);
        }
    }
}

/// The table, if the JSON is an array of rows that are arrays of cells.
std::optional<DelimitedText>
JsonAsRows(const JsonNode& root, bool firstReader)
{
    if (root.kind != JsonKind::ARRAY || !std::ranges::all_of(root.children, IsJsonRow))
    {
        return std::nullopt;
    }
    DelimitedText table;
    for (const JsonNode& element : root.children)
    {
        TextRow row;
        for (const JsonNode& cell : element.children)
        {
            row.cells.push_back(cell.text);
        }
        // A matrix keeps the row of a site that was never measured.
        if (row.Width() > 0 || (!firstReader && row.cells.size() == root.children.size()))
        {
            table.rows.push_back(std::move(row));
        }
    }
    return table;
}

} // namespace

JsonRecords
JsonAsRecords(const TextFile& file,
              const JsonNode& root,
              DelayStatistic statistic,
              bool firstReader)
{
    JsonRecords result;
    Records& records = result.records;
    records.notation.decimalMark = DecimalMark::UNKNOWN;
    records.notation.firstReader = firstReader;
    const JsonNode* envelope = nullptr;
    const JsonNode* data = &root;
    std::vector<std::string> skipped;
    while (const JsonNode* content =
               data->kind == JsonKind::OBJECT ? EnvelopeContent(*data, statistic) : nullptr)
    {
        LearnFromFields(file, *data, records);
        records.notation.Learn(content->key);
        for (const JsonNode& member : data->children)
        {
            if (&member != content && !member.IsScalar() && !member.IsFlat())
            {
                skipped.push_back(member.key);
            }
        }
        envelope = std::exchange(data, content);
    }
    if (!skipped.empty())
    {
        records.warnings.push_back(MessagePrefix(file) + "read " + Quoted(data->key) +
                                   ", and skipped " + QuotedList(skipped));
    }
    const bool matrix = envelope != nullptr && IsJsonMatrix(*data);
    const JsonNode* const names = matrix ? MatrixNames(file, *envelope, *data) : nullptr;
    if (names != nullptr || (matrix && firstReader))
    {
        LayOutMatrix(*data, names, records);
        result.square = true;
        return result;
    }
    result.rows =
        firstReader && envelope != nullptr ? std::nullopt : JsonAsRows(*data, firstReader);
    if (result.rows)
    {
        return result;
    }
    if (data->kind == JsonKind::OBJECT)
    {
        LearnFromFields(file, *data, records);
    }
    result.square = FlattenJson(file, *data, records);
    if (!result.square && records.headings.size() > MAX_RECORD_COLUMNS)
    {
        result.records = {};
    }
    return result;
}

} // namespace ns3::fever
