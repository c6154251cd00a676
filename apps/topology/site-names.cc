#include "site-names.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace ns3::fever
{

std::string
CheckedSiteName(const TextFile& file, std::size_t line, std::string_view name, std::size_t count)
{
    name = TrimSpaces(name);
    if (name.empty())
    {
        throw InputError(MessagePrefix(file, line) + "a site has no name; give it one");
    }
    if (name.size() > MAX_SITE_NAME_BYTES)
    {
        throw InputError(MessagePrefix(file, line) +
                         fmt::format("the name {} is over {} long; shorten it",
                                     Quoted(name),
                                     CountOf(MAX_SITE_NAME_BYTES, "byte")));
    }
    if (count >= MAX_SITES)
    {
        throw InputError(MessagePrefix(file, line) + "there are more than " +
                         CountOf(MAX_SITES, "site") + "; keep those that the run needs");
    }
    // A spreadsheet's cell may wrap its text.
    std::string oneLine = CollapseSpaces(name);
    // Escapes in XML and JSON can spell what a text file cannot hold.
    if (!IsUtf8(oneLine) || Printable(oneLine) != oneLine)
    {
        throw InputError(
            MessagePrefix(file, line) +
            fmt::format(
                "the name of site {} holds a control character or an invalid one; remove it",
                count + 1));
    }
    return oneLine;
}

std::string
PairName(const Topology& topology, std::size_t from, std::size_t to)
{
    return Quoted(topology.sites[from]) + " to " + Quoted(topology.sites[to]);
}

bool
HasWholeWord(std::string_view name, std::string_view word)
{
    const auto joins = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '-' || c >= 0x80;
    };
    for (std::size_t at = name.find(word); !word.empty() && at != std::string_view::npos;
         at = name.find(word, at + 1))
    {
        const std::size_t end = at + word.size();
        if ((at == 0 || !joins(name[at - 1])) && (end == name.size() || !joins(name[end])))
        {
            return true;
        }
    }
    return false;
}

std::size_t
FindSite(const Topology& topology, std::string_view name)
{
    const std::vector<std::string>& sites = topology.sites;
    if (const auto exact = std::ranges::find(sites, name); exact != sites.end())
    {
        return exact - sites.begin();
    }
    const std::string wanted = FoldName(name);
    for (const bool whole : {true, false})
    {
        std::vector<std::string> matches;
        std::size_t index = 0;
        for (std::size_t i = 0; i < sites.size(); ++i)
        {
            const std::string folded = FoldName(sites[i]);
            if (whole ? folded == wanted : HasWholeWord(folded, wanted))
            {
                matches.push_back(sites[i]);
                index = i;
            }
        }
        if (matches.size() == 1)
        {
            return index;
        }
        if (matches.size() > 1)
        {
            throw InputError(Quoted(name) + " could mean any of the sites " + QuotedList(matches) +
                             "; give one in full");
        }
    }
    throw InputError("there is no site " + Quoted(name) + "; " + Suggest(name, sites));
}

std::vector<std::size_t>
FindLinks(const Topology& topology, std::string_view name)
{
    if (!topology.backbone)
    {
        throw InputError("there is no link " + Quoted(name) +
                         ", as the topology is not a graph; set network.topology to a GML or "
                         "GraphML file, or to 'transatlantic'");
    }
    const std::vector<BackboneLink>& links = topology.backbone->links;
    std::vector<std::string> names;
    for (const BackboneLink& link : links)
    {
        if (FoldName(link.name) == FoldName(name))
        {
            return {names.size()};
        }
        names.push_back(link.name);
    }
    std::vector<std::size_t> found;
    if (const std::size_t dashes = name.find("--"); dashes != std::string_view::npos)
    {
        const std::size_t a = FindSite(topology, name.substr(0, dashes));
        const std::size_t b = FindSite(topology, name.substr(dashes + 2));
        for (std::size_t i = 0; i < links.size(); ++i)
        {
            if (std::minmax(links[i].from, links[i].to) == std::minmax(a, b))
            {
                found.push_back(i);
            }
        }
    }
    if (found.empty())
    {
        throw InputError("there is no link " + Quoted(name) + "; " + Suggest(name, names));
    }
    return found;
}

} // namespace ns3::fever
