#pragma once

#include <string>
#include <string_view>

namespace ns3::fever
{

/// GML writes what is not ASCII as HTML does: "&amp;", "&#227;", "&atilde;". An unknown name stays.
/// Without `htmlNames`, only the five names of XML are known.
std::string DecodeGmlEntities(std::string_view text, bool htmlNames);

} // namespace ns3::fever
