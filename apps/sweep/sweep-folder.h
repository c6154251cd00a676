#pragma once

#include "stored/sweep.h"

namespace ns3::fever
{

/**
 * Makes `folder` that of `sweep`. Runs there of another scenario or program move to superseded/,
 * and any there that fit again move back; with `discard`, all are deleted instead.
 *
 * Returns how many were set aside. Throws InputError if the folder holds other results.
 */
std::size_t AdoptFolder(const std::filesystem::path& folder, const Sweep& sweep, bool discard);

/// The runs to make: those with no result, those that failed, and timeouts that have longer now.
std::vector<std::size_t> MissingRuns(const std::filesystem::path& folder, const Sweep& sweep);

} // namespace ns3::fever
