#include "own-json.h"

#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/text/quoting.h"

namespace ns3::fever
{

std::string
JsonText(const Json& json, int indent)
{
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

bool
ReadOwnJson(const std::filesystem::path& path, const std::function<void(const Json&)>& read)
{
    try
    {
        read(Json::parse(StoredText(path)));
        return true;
    }
    catch (const Json::exception&)
    {
        return false;
    }
}

void
RefuseLaterFormat(const Json& json, int latest, const std::filesystem::path& path)
{
    if (json.at("format").get<int>() > latest)
    {
        throw InputError(Quoted(path.string()) +
                         " was written by a later release of fever; open it with that release");
    }
}

void
ForEachLeaf(const Json& json,
            const std::string& prefix,
            const std::function<void(const std::string& name, const Json& leaf)>& onLeaf)
{
    for (const auto& item : json.items())
    {
        if (item.value().is_object())
        {
            ForEachLeaf(item.value(), prefix + item.key() + ".", onLeaf);
        }
        else
        {
            onLeaf(prefix + item.key(), item.value());
        }
    }
}

} // namespace ns3::fever
