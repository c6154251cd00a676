#pragma once

#include "support/files/text-file.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::fever
{

/// A value that replaces the file's.
struct Override
{
    std::string key;   ///< Dotted, with an index for lists of tables: "window.0.duration".
    std::string value; ///< TOML; anything that does not parse as that is a string.
    std::string origin = "--set"; ///< What messages call the place where it was given.
    std::filesystem::path folder; ///< What a path in it is relative to; empty: the working one.
};

/// A scenario as the user gave it, not yet understood.
struct ScenarioSource
{
    TextFile file;
    std::filesystem::path folder;    ///< What paths in the file are relative to.
    std::vector<Override> overrides; ///< Later ones win.
    bool emulated = false; ///< Whether it is for an emulation. Only then may it name programs.
    /// Whether it is the scenario.toml of a run over `tcp` that was stored without TCP's defaults.
    bool predatesLinuxTcp = false;
    /// Whether it is the scenario.toml of a run that was stored without `network.reader`.
    bool predatesSecondReader = false;

    /// Throws InputError if the file cannot be read.
    static ScenarioSource FromFile(const std::filesystem::path& path);
    static ScenarioSource FromText(std::string text, std::string name = "scenario");

    /// Adds "KEY=VALUE", as from the command line. Throws InputError if it is not of that form.
    ScenarioSource& Set(const std::string& assignment);
};

} // namespace ns3::fever
