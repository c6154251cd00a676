#include "fever-tally.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{

uint32_t
Tally::Add(View view, const Signature& signature)
{
    if (signature.signer >= m_places.size())
    {
        m_places.resize(std::max<std::size_t>(signature.signer + 1, 2 * m_places.size()));
    }
    Place& place = m_places[signature.signer];
    if (place.view >= view)
    {
        return 0;
    }
    // The signer's earlier signature goes, and the last of that view's signatures fills the gap.
    if (const auto former = m_byView.find(place.view); former != m_byView.end())
    {
        std::vector<Signature>& others = former->second;
        FEVER_INVARIANT(place.index < others.size());
        m_places[others.back().signer].index = place.index;
        others[place.index] = others.back();
        others.pop_back();
        if (others.empty())
        {
            m_byView.erase(former);
        }
    }
    std::vector<Signature>& signatures = m_byView[view];
    if (signatures.size() == signatures.capacity())
    {
        // Signatures are costly to copy, and most replicas usually sign, so grow in large steps.
        signatures.reserve(8 * signatures.size());
    }
    place = {view, signatures.size()};
    signatures.push_back(signature);
    // Only at powers of two: a check of every vote would take time quadratic in n.
    FEVER_COSTLY_INVARIANT((signatures.size() & (signatures.size() - 1)) != 0 || IsConsistent());
    return static_cast<uint32_t>(signatures.size());
}

bool
Tally::IsConsistent() const
{
    std::ptrdiff_t held = 0;
    for (const auto& [view, signatures] : m_byView)
    {
        for (std::size_t index = 0; index < signatures.size(); ++index, ++held)
        {
            const Place& place = m_places[signatures[index].signer];
            if (place.view != view || place.index != index)
            {
                return false;
            }
        }
    }
    return held == std::count_if(m_places.begin(), m_places.end(), [](const Place& place) {
               return place.view != Place{}.view;
           });
}

const std::vector<Signature>&
Tally::Signatures(View view) const
{
    static const std::vector<Signature> none;
    const auto found = m_byView.find(view);
    return found == m_byView.end() ? none : found->second;
}

void
Tally::ForgetBelow(View view)
{
    while (!m_byView.empty() && m_byView.begin()->first < view)
    {
        for (const Signature& signature : m_byView.begin()->second)
        {
            m_places[signature.signer] = {};
        }
        m_byView.erase(m_byView.begin());
        if (m_byView.empty())
        {
            // Free the table. Otherwise each of n past leaders would keep n places.
            m_places = std::vector<Place>();
        }
    }
}

} // namespace ns3::fever
