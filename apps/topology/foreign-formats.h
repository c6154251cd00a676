#pragma once

#include "support/files/text-file.h"

namespace ns3::fever
{

// Each throws an InputError that names the file's format and says what to convert it to, if that is
// a known format which is not read.

/// For formats that declare themselves, and whose numbers could pass for a table.
void RefuseDeclaredFormat(const TextFile& file);

/// For a file that no reader took. These formats are told by marks that are only hints.
void RefuseLikelyFormat(const TextFile& file);

} // namespace ns3::fever
