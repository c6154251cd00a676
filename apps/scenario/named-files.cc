#include "sections.h"
#include "topology/topology.h"

namespace ns3::fever
{

std::optional<TextFile>
EmbeddedFile(const Setting& root, const Setting& path)
{
    // Whoever names a file on the command line means the one on disk.
    const std::optional<Setting> files = root.Find("files");
    const std::string name = path.AsText();
    const std::optional<Setting> text =
        files && !path.OverrideIndex() ? files->Find(name) : std::nullopt;
    return text ? std::optional(TextFile{name, text->AsString()}) : std::nullopt;
}

TextFile
LoadNamedFile(const Setting& root, const Setting& path, Scenario& scenario, std::string& name)
{
    const std::filesystem::path given = path.AsText();
    std::optional<TextFile> file = EmbeddedFile(root, path);
    if (!file)
    {
        file = path.Blame([&] { return ReadTextFile(path.Folder() / given, MAX_TOPOLOGY_BYTES); });
    }
    // Without its folder, so that the saved scenario is the same wherever the run was started.
    name = DecodeText("", given.filename().string()).text;
    while (scenario.files.contains(name) && scenario.files[name] != file->text)
    {
        name.insert(0, "other-");
    }
    scenario.files[name] = file->text;
    return *file;
}

TextFile
LoadTopologyFile(const Setting& root, const Setting& table, Scenario& scenario, std::string& name)
{
    const std::optional<Setting> path = table.Find("topology");
    if (!path || !EmbeddedFile(root, *path))
    {
        // It is saved with the run like any other, since a later release may correct it.
        if (const std::optional<TextFile> builtIn = BuiltInTopology(name))
        {
            scenario.files[name] = builtIn->text;
            return *builtIn;
        }
    }
    const Setting setting = table.At("topology");
    if (!EmbeddedFile(root, setting))
    {
        setting.Blame([&] { RefuseUnknownTopologyName(name, setting.Folder()); });
    }
    return LoadNamedFile(root, setting, scenario, name);
}

} // namespace ns3::fever
