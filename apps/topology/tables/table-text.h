#pragma once

#include "support/tables/delimited-text.h"

namespace ns3::fever
{

/// The cells of a table of delays or sites, without the markup that Markdown puts round them.
DelimitedText SplitTableText(const TextFile& file);

} // namespace ns3::fever
