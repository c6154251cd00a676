#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

/// What sbatch is given, apart from the array's size.
struct SbatchRequest
{
    std::vector<std::string> options;
    std::string script; ///< Its one argument is the sweep's folder.
};

/// Throws InputError if the user's own options for sbatch would break the job array.
void CheckSbatchOptions(const std::vector<std::string>& words);

/// Joins the user's options to ours, for the sweep in the absolute path `folder`. Throws
/// InputError.
SbatchRequest RequestFor(const std::filesystem::path& folder,
                         const std::string& name,
                         const std::vector<std::string>& words);

} // namespace ns3::fever
