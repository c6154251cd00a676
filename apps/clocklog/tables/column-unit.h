#pragma once

#include "support/tables/delimited-text.h"
#include "support/units/unit-names.h"

#include <span>

namespace ns3::fever
{

/// What a heading or a title says about the unit of a column.
struct StatedUnit
{
    const TimeUnit* unit = nullptr;
    /// If there is no unit: a word that may be one, although it is unknown or in doubt.
    std::string word;
    /// Whether `word` is so like a unit that seconds must not be assumed.
    bool isLikely = false;
};

/// The unit that a cell, or the text after its number, names alone: "ms", "[µs]". May be null.
const TimeUnit* UnitNamedAlone(std::string_view text);

/// From "offset_ms" or "Time (min)", but not from a label such as "us-east-1".
StatedUnit UnitOfHeading(std::string_view heading);

struct TitleUnits
{
    StatedUnit time;
    StatedUnit offset;
};

/// From the lines above a table, such as "# offsets in milliseconds".
TitleUnits UnitsOfTitles(std::span<const std::string> lines);

} // namespace ns3::fever
