#pragma once

#include <string>
#include <vector>

namespace ns3::fever
{

struct ProgramResult
{
    bool found = true; ///< Whether the program could be started at all.
    bool succeeded = false;
    std::string output;
    std::string errors; ///< What it wrote to standard error, or why it could not start.
};

/// Runs a program from the PATH, with no shell between, and waits for it.
ProgramResult RunProgram(const std::vector<std::string>& words, const std::string& input = "");

} // namespace ns3::fever
