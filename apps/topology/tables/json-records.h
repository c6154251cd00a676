#pragma once

#include "records.h"
#include "support/json/json-tree.h"

namespace ns3::fever
{

struct JsonRecords
{
    Records records;
    /// Whether the headings after the first are sites, so that the records are a square table.
    bool square = false;
    /// In place of the records' rows, for arrays of cells whose layout is still to be decided.
    std::optional<DelimitedText> rows;
};

/// Finds the data within any envelope round them, and lays them out as a table. What the table
/// means is then decided as for delimited text.
JsonRecords JsonAsRecords(const TextFile& file,
                          const JsonNode& root,
                          DelayStatistic statistic,
                          bool firstReader);

} // namespace ns3::fever
