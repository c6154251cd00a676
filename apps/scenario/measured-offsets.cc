#include "measured-offsets.h"

#include "scenario-limits.h"
#include "support/input-error.h"
#include "support/tables/delimited-text.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/quantities.h"
#include "support/units/unit-names.h"

#include "ns3/fever-oscillator.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

struct OffsetColumn
{
    std::size_t index;
    const TimeUnit* unit = ClockLogUnitNamed("s"); ///< Of cells that have none.
};

/// The one column whose heading has one of these words.
std::optional<OffsetColumn>
FindOffsetColumn(const TextRow& headings, std::initializer_list<std::string_view> words)
{
    std::optional<OffsetColumn> found;
    for (std::size_t index = 0; index < headings.Width(); ++index)
    {
        if (!HeadingHas(headings.Cell(index), words))
        {
            continue;
        }
        if (found)
        {
            return std::nullopt;
        }
        found = {index};
        for (const std::string& word : HeadingWords(headings.Cell(index)))
        {
            if (const TimeUnit* const unit = ClockLogUnitNamed(word))
            {
                found->unit = unit;
            }
        }
    }
    return found;
}

class OffsetTable
{
  public:
    explicit OffsetTable(const TextFile& file)
        : m_file(file),
          m_table(ParseDelimitedText(file))
    {
        // Which column is which, and in what unit, is never guessed: it takes headings.
        for (; m_firstRow < m_table.rows.size(); ++m_firstRow)
        {
            const TextRow& row = m_table.rows[m_firstRow];
            const auto time = FindOffsetColumn(row, {"time", "t", "timestamp", "elapsed"});
            const auto offset = FindOffsetColumn(row, {"offset", "behind"});
            if (time && offset && time->index != offset->index)
            {
                m_time = *time;
                m_offset = *offset;
                ++m_firstRow;
                return;
            }
        }
        throw InputError(MessagePrefix(file) +
                         "no row of headings has one 'time' and one 'offset'; "
                         "begin the table with a line such as time_s,offset_ms");
    }

    std::vector<OffsetSample> Samples() const
    {
        std::vector<OffsetSample> samples;
        for (std::size_t index = m_firstRow; index < m_table.rows.size(); ++index)
        {
            const TextRow& row = m_table.rows[index];
            const OffsetSample sample{GlobalTime::At(Cell(row, m_time)), Cell(row, m_offset)};
            if (!samples.empty())
            {
                CheckOrder(row, samples.back(), sample);
            }
            samples.push_back(sample);
        }
        if (samples.empty())
        {
            throw InputError(MessagePrefix(m_file) + "there are no offsets under the headings");
        }
        return samples;
    }

  private:
    Duration Cell(const TextRow& row, const OffsetColumn& column) const
    {
        const std::string_view cell = row.Cell(column.index);
        const std::optional<CellNumber> number = ParseCellNumber(cell, m_table.decimalMark);
        const TimeUnit* const unit = !number || number->unit.empty()
                                         ? column.unit
                                         : ClockLogUnitNamed(FoldName(number->unit));
        if (!number || unit == nullptr)
        {
            throw InputError(MessagePrefix(m_file, row.line) + Quoted(cell) +
                             " is not a length of time; write numbers such as 12.5 or 12.5 ms");
        }
        const Duration value = ParseDuration(FormatNumber(number->value).append(unit->symbol));
        if (value > MAX_OFFSET || value < -MAX_OFFSET)
        {
            throw InputError(
                MessagePrefix(m_file, row.line) +
                fmt::format("{} {} is beyond {}; put the unit in the heading, as in time_ms",
                            Quoted(cell),
                            unit->symbol,
                            FormatDuration(MAX_OFFSET)));
        }
        return value;
    }

    void CheckOrder(const TextRow& row,
                    const OffsetSample& previous,
                    const OffsetSample& sample) const
    {
        if (sample.time < previous.time)
        {
            throw InputError(MessagePrefix(m_file, row.line) +
                             "time goes back here; sort the rows, and "
                             "keep one node's offsets to a file");
        }
        if (sample.time > previous.time && std::abs(RateBetween(previous, sample)) > Drift::LIMIT)
        {
            throw InputError(
                MessagePrefix(m_file, row.line) +
                fmt::format("the offset changes by {} in {}, a rate error of over 10%; check the "
                            "units in the headings, or write a step as two rows with the same time",
                            Describe(sample.behind - previous.behind),
                            Describe(sample.time - previous.time)));
        }
    }

    const TextFile& m_file;
    DelimitedText m_table;
    std::size_t m_firstRow = 0;
    OffsetColumn m_time{0};
    OffsetColumn m_offset{1};
};

} // namespace

std::vector<OffsetSample>
ParseMeasuredOffsets(const TextFile& file, std::vector<std::string>& warnings)
{
    warnings.insert(warnings.end(), file.warnings.begin(), file.warnings.end());
    std::vector<OffsetSample> samples = OffsetTable(file).Samples();
    const Duration first = samples.front().time.SinceZero();
    if (first != Duration{})
    {
        warnings.push_back(MessagePrefix(file) + "the first row, at " + ExactSeconds(first) +
                           " s, is taken as the run's time 0");
    }
    for (OffsetSample& sample : samples)
    {
        sample.time = sample.time - first;
    }
    return samples;
}

} // namespace ns3::fever
