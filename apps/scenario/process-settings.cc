#include "process-settings.h"

#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"

#include <fmt/format.h>

#include <cctype>

namespace ns3::fever
{
namespace
{

/// The name in the braces that `text` begins with; empty if it begins with anything else.
std::string_view
NameInBraces(std::string_view text)
{
    if (text.size() < 3 || text[0] != '{' || std::isalpha(static_cast<unsigned char>(text[1])) == 0)
    {
        return {};
    }
    if (text.starts_with("{address.") && text.find('}') != std::string_view::npos)
    {
        return text.substr(1, text.find('}') - 1);
    }
    std::size_t end = 1;
    while (end < text.size() && (std::isalnum(static_cast<unsigned char>(text[end])) != 0 ||
                                 text[end] == '.' || text[end] == '_'))
    {
        ++end;
    }
    return text.substr(end).starts_with('}') ? text.substr(1, end - 1) : std::string_view();
}

std::string
ValueOfName(std::string_view name, NodeId node, uint32_t n, const std::filesystem::path& folder)
{
    if (name == "node")
    {
        return std::to_string(node);
    }
    if (name == "address")
    {
        return DottedAddressOf(node);
    }
    if (name == "folder")
    {
        return folder.string();
    }
    const std::string braced = fmt::format("{{{}}}", name);
    if (constexpr std::string_view OTHER = "address."; name.starts_with(OTHER))
    {
        const NodeId other = IntegerIn<NodeId>(name.substr(OTHER.size())).value_or(NO_NODE);
        if (other >= n)
        {
            throw InputError(
                fmt::format("{} names no node; give a number from 0 to {}", Quoted(braced), n - 1));
        }
        return DottedAddressOf(other);
    }
    throw InputError(fmt::format(
        "{} is not a known placeholder. To pass it as it is, double its braces; otherwise, {}",
        Quoted(braced),
        Suggest(braced, {"{node}", "{address}", "{address.0}", "{folder}"})));
}

} // namespace

std::vector<std::string>
ProcessSettings::CommandOf(NodeId node, uint32_t n, const std::filesystem::path& folder) const
{
    std::vector<std::string> words;
    for (std::string_view rest : command)
    {
        std::string& word = words.emplace_back();
        while (!rest.empty())
        {
            const std::string_view braced = NameInBraces(rest);
            const std::string_view inner = NameInBraces(rest.substr(1));
            if (!braced.empty())
            {
                word += ValueOfName(braced, node, n, folder);
                rest.remove_prefix(braced.size() + 2);
            }
            else if (!inner.empty() && rest[0] == '{' &&
                     rest.substr(inner.size() + 3).starts_with('}'))
            {
                word += rest.substr(1, inner.size() + 2);
                rest.remove_prefix(inner.size() + 4);
            }
            else
            {
                // A shell's ${name} stays as it is.
                const std::size_t plain = rest[0] == '$' && !inner.empty() ? 2 : 1;
                word += rest.substr(0, plain);
                rest.remove_prefix(plain);
            }
        }
    }
    return words;
}

uint32_t
AddressOf(NodeId node)
{
    return (uint32_t{10} << 24) + node + 1;
}

std::string
DottedAddressOf(NodeId node)
{
    const uint32_t a = AddressOf(node);
    return fmt::format("{}.{}.{}.{}", a >> 24, a >> 16 & 255, a >> 8 & 255, a & 255);
}

} // namespace ns3::fever
