#include "stored-text.h"

#include <fstream>
#include <sstream>

namespace ns3::fever
{

std::string
StoredText(const std::filesystem::path& path)
{
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

} // namespace ns3::fever
