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
};

/// Finds the data within any envelope round them, and lays them out as a table. What the table
/// means is then decided as for delimited text.
JsonRecords JsonAsRecords(const TextFile& file, const JsonNode& root, DelayStatistic statistic);

/// The table, if the JSON is an array of rows that are arrays of cells.
std::optional<DelimitedText> JsonAsRows(const JsonNode& root);

} // namespace ns3::fever
