#pragma once

#include <string>
#include <string_view>

namespace ns3::fever
{

/// GML writes what is not ASCII as HTML does: "&amp;", "&#227;", "&atilde;". An unknown name stays.
std::string DecodeGmlEntities(std::string_view text);

} // namespace ns3::fever
