#include "collections.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{

Collections::Collections(uint32_t quorum)
    : m_quorum(quorum)
{
}

bool
Collections::Has(const Key& key) const
{
    return m_states.contains(key);
}

bool
Collections::IsComplete(const Key& key) const
{
    return Has(key) && m_states.at(key).complete;
}

void
Collections::Open(GlobalTime time, const Key& key)
{
    m_states.try_emplace(key, State{.time = time});
}

void
Collections::Add(GlobalTime time, const Key& key, NodeId signer)
{
    const auto& [leader, what, view] = key;
    if (IsComplete(key))
    {
        return;
    }
    View& latest = m_latest.try_emplace({leader, what, signer}, NO_VIEW).first->second;
    if (view <= latest)
    {
        return;
    }
    Withdraw({leader, what, std::exchange(latest, view)}, signer);
    State& state = m_states[key];
    state.signers.insert(signer);
    state.time = state.signers.size() > state.most.size() ? time : state.time;
    if (state.signers.size() >= m_quorum)
    {
        Complete(time, key);
    }
}

void
Collections::Withdraw(const Key& key, NodeId signer)
{
    const auto found = m_states.find(key);
    if (found == m_states.end() || found->second.complete)
    {
        return;
    }
    State& state = found->second;
    if (state.signers.size() > state.most.size())
    {
        state.most = state.signers;
    }
    state.signers.erase(signer);
    if (state.signers.empty() && !state.shown)
    {
        m_states.erase(found);
    }
}

void
Collections::Complete(GlobalTime time, const Key& key)
{
    State& state = m_states[key];
    if (!state.complete)
    {
        for (const NodeId signer : state.signers)
        {
            m_latest.erase({std::get<0>(key), std::get<1>(key), signer});
        }
        state = {.time = time, .complete = true, .shown = state.shown};
    }
}

void
Collections::Certify(GlobalTime time, const Key& key)
{
    Complete(time, key);
    if (State& state = m_states.at(key); !std::exchange(state.certified, true))
    {
        state.time = time;
    }
}

void
Collections::Forget(NodeId leader)
{
    auto entry = m_latest.lower_bound({leader, "", 0});
    for (; entry != m_latest.end() && std::get<0>(entry->first) == leader;
         entry = m_latest.erase(entry))
    {
        Withdraw({leader, std::get<1>(entry->first), entry->second}, std::get<2>(entry->first));
    }
}

void
Collections::Show(const Key& key)
{
    if (Has(key) && !std::exchange(m_states.at(key).shown, true))
    {
        m_shown.push_back(key);
    }
}

std::vector<Collection>
Collections::Shown() const
{
    std::vector<Collection> shown;
    for (const Key& key : m_shown)
    {
        const auto& [leader, what, view] = key;
        const State& state = m_states.at(key);
        const auto& signers = state.signers.size() > state.most.size() ? state.signers : state.most;
        shown.push_back({leader,
                         view,
                         what,
                         {signers.begin(), signers.end()},
                         state.time,
                         state.complete,
                         state.certified});
    }
    std::ranges::stable_sort(shown, {}, &Collection::time);
    return shown;
}

} // namespace ns3::fever
