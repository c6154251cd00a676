#include "gml-entities.h"

#include "topology/text-lines.h"

#include <pugixml.hpp>

#include <map>

namespace ns3::fever
{
namespace
{

/// HTML 4's names for letters and punctuation, among which are all of ISO 8859-1, as GML asks. Each
/// entry names a run of code points, from the one given.
constexpr std::pair<unsigned, std::string_view> ENTITY_RUNS[] = {
    {0xA0,
     "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
     "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
     "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc "
     "Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute "
     "THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml "
     "igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave "
     "uacute ucirc uuml yacute thorn yuml"},
    {0x152, "OElig oelig"},
    {0x160, "Scaron scaron"},
    {0x178, "Yuml"},
    {0x192, "fnof"},
    {0x2C6, "circ"},
    {0x2DC, "tilde"},
    {0x391,
     "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho"},
    {0x3A3, "Sigma Tau Upsilon Phi Chi Psi Omega"},
    {0x3B1,
     "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
     "sigmaf sigma tau upsilon phi chi psi omega"},
    {0x3D1, "thetasym upsih"},
    {0x3D6, "piv"},
    {0x2002, "ensp emsp"},
    {0x2009, "thinsp"},
    {0x200C, "zwnj zwj lrm rlm"},
    {0x2013, "ndash mdash"},
    {0x2018, "lsquo rsquo sbquo"},
    {0x201C, "ldquo rdquo bdquo"},
    {0x2020, "dagger Dagger bull"},
    {0x2026, "hellip"},
    {0x2030, "permil"},
    {0x2032, "prime Prime"},
    {0x2039, "lsaquo rsaquo"},
    {0x203E, "oline"},
    {0x2044, "frasl"},
    {0x20AC, "euro"},
};

constexpr std::size_t MAX_ENTITY_BYTES = 10;

const std::map<std::string_view, unsigned>&
CodePointsByEntity()
{
    static const auto codePoints = [] {
        std::map<std::string_view, unsigned> all;
        for (auto [next, names] : ENTITY_RUNS)
        {
            for (const std::string_view name : TextLine{0, names}.Words())
            {
                all[name] = next++;
            }
        }
        return all;
    }();
    return codePoints;
}

} // namespace

std::string
DecodeGmlEntities(std::string_view text, bool htmlNames)
{
    if (text.find('&') == std::string_view::npos)
    {
        return std::string(text);
    }
    // XML knows five of the names, and all of the numbers.
    std::string xml = "<a b=\"";
    for (std::size_t at = 0; at < text.size(); ++at)
    {
        xml += text[at];
        const std::string_view rest = text.substr(at + 1, MAX_ENTITY_BYTES);
        const std::size_t end = text[at] == '&' ? rest.find(';') : std::string_view::npos;
        if (!htmlNames || end == std::string_view::npos)
        {
            continue;
        }
        if (const auto known = CodePointsByEntity().find(rest.substr(0, end));
            known != CodePointsByEntity().end())
        {
            xml += "#" + std::to_string(known->second);
            at += end;
        }
    }
    xml += "\"/>";
    pugi::xml_document document;
    return document.load_string(xml.c_str()) ? document.first_child().first_attribute().value()
                                             : std::string(text);
}

} // namespace ns3::fever
