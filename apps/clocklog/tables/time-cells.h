#pragma once

#include "column-unit.h"
#include "log-table.h"

namespace ns3::fever
{

/// Reads a column of lengths of time, each in the unit that is stated nearest to it.
class TimeCells
{
  public:
    /// `given` is the unit that the user states, if any; `title` is what the table's titles state.
    TimeCells(const TextFile& file,
              const LogTable& table,
              std::size_t column,
              const TimeUnit* given,
              const StatedUnit& title);

    /// Throws InputError if the cell is no length of time, or if its unit is in doubt.
    Duration Read(const TextRow& row);

    /// If no unit is stated and the row counts from 1970, takes the unit that makes it a date of
    /// this century. Returns whether it is such a date.
    bool TakeAsEpoch(const TextRow& row);

    /// Whether a cell that was read had no unit anywhere, and was taken as seconds.
    bool AssumedSeconds() const;
    /// For people: "in ms, as the heading says".
    std::string DescribeUnit() const;
    /// Warns if seconds were assumed although the heading has a word that may be a unit.
    void WarnOfDoubt(ClockLog& log) const;

  private:
    const TimeUnit* UnitOfBareNumber(const TextRow& row);
    std::string Remedy() const;

    const TextFile& m_file;
    const LogTable& m_table;
    std::size_t m_column;
    std::string m_name;
    std::optional<std::size_t> m_unitColumn;
    StatedUnit m_stated;
    std::string m_statedBy;
    bool m_headingStates = false;
    bool m_usedStated = false;
    bool m_assumedSeconds = false;
};

} // namespace ns3::fever
