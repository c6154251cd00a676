#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>
#include <functional>
#include <string>

namespace ns3::fever
{

/// A JSON document that this program writes, or has written. For a user's file, see JsonNode.
using Json = nlohmann::ordered_json;

/// The document as text, on one line unless `indent` is given. Bytes that are not UTF-8 are
/// replaced.
std::string JsonText(const Json& json, int indent = -1);

/// Hands the file's document to `read`. False if the file is missing or is not JSON, or if `read`
/// asks for a member that is missing or of another type.
bool ReadOwnJson(const std::filesystem::path& path, const std::function<void(const Json&)>& read);

/// Throws InputError if the `format` of the document from `path` is above `latest`.
void RefuseLaterFormat(const Json& json, int latest, const std::filesystem::path& path);

/// Calls `onLeaf` for each value under `json` that is not an object. Its name is `prefix`, and then
/// its keys with dots between.
void ForEachLeaf(const Json& json,
                 const std::string& prefix,
                 const std::function<void(const std::string& name, const Json& leaf)>& onLeaf);

} // namespace ns3::fever
