#include "adversary.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Draws spells of bad network, one after another. After the last the network has healed.
class Weather
{
  public:
    Weather(Dice& dice, Scenario& scenario)
        : m_dice(dice),
          m_scenario(scenario),
          m_pacemaker(Pacemakers().Get(scenario.protocol.pacemaker)),
          m_n(scenario.protocol.nodes),
          m_grain(GrainOf(scenario))
    {
    }

    void Draw()
    {
        using Trouble = void (Weather::*)();
        const std::vector<std::pair<Trouble, uint32_t>> troubles{{&Weather::Blackout, 1},
                                                                 {&Weather::Asynchrony, 3},
                                                                 {&Weather::Partition, 4},
                                                                 {&Weather::Straddle, 3},
                                                                 {&Weather::Cut, 3},
                                                                 {&Weather::PartitionsByView, 2},
                                                                 {&Weather::Disturbance, 3}};
        for (uint32_t spells = m_dice.Between(0, 4); spells > 0; --spells)
        {
            if (m_dice.Percent(70))
            {
                m_start = m_start + m_dice.UpTo(30 * LongestDelayIn(m_scenario), m_grain);
            }
            m_length =
                m_grain + m_dice.UpTo(m_dice.OneOf<int>({1, 2, 4}) * TurnTime(m_scenario), m_grain);
            for (uint32_t left = m_dice.Between(1, 2); left > 0; --left)
            {
                (this->*m_dice.Weighted(troubles))();
            }
            m_start = m_start + m_length;
        }
    }

  private:
    Window& Add(WindowKind kind)
    {
        Window& window = m_scenario.windows.emplace_back();
        window.kind = kind;
        window.start = m_start;
        window.duration = m_length;
        if (!window.OnlyDisturbs())
        {
            // The model loses nothing. Fever's proofs need no message from before GST, though,
            // nor does a rival that retransmits. TCP's recovery from loss would break Δ.
            const bool retransmits =
                m_scenario.protocol.Key("retransmit") != PacemakerValue(Duration{});
            window.drop =
                kind != WindowKind::ASYNCHRONY && (m_pacemaker.keepsFeversLemmas || retransmits) &&
                m_scenario.network.transport == "message" && m_dice.Percent(retransmits ? 70 : 20);
            window.worstRelease = !window.drop && m_dice.Percent(30);
        }
        return window;
    }

    /// Some of the nodes, but not all.
    std::vector<NodeId> SomeNodes()
    {
        return m_dice.Some(AllBut({}, m_n), m_dice.Between(1, m_n - 1));
    }

    std::vector<std::string> SomeTypes()
    {
        std::vector<std::string> types = m_pacemaker.messageNames;
        types.insert(types.end(), {"proposal", "vote", "qc", "blocks"});
        return m_dice.Some(types, m_dice.Between(1, 2));
    }

    void Narrow(Window& window)
    {
        const uint32_t ways = m_dice.Between(1, 7);
        window.from = (ways & 1) != 0 ? SomeNodes() : std::vector<NodeId>();
        window.to = (ways & 2) != 0 ? SomeNodes() : std::vector<NodeId>();
        window.types = (ways & 4) != 0 ? SomeTypes() : std::vector<std::string>();
        if (window.from.size() == 1 && window.from == window.to)
        {
            window.to.clear(); // A node has no link to itself.
        }
    }

    void Blackout()
    {
        Add(WindowKind::BLACKOUT);
    }

    void Asynchrony()
    {
        Window& window = Add(WindowKind::ASYNCHRONY);
        if (m_dice.Percent(40))
        {
            Narrow(window);
        }
    }

    void Partition()
    {
        Window& window = Add(WindowKind::PARTITION);
        window.groups = {SomeNodes()};
        if (m_dice.Percent(25))
        {
            window.groups.push_back(m_dice.Some(AllBut(window.groups[0], m_n)));
        }
    }

    /// Parts a fault's targets from the other correct nodes, and leaves the faulty on both sides.
    void Straddle()
    {
        std::vector<NodeId> rest = UnnamedNodes(m_scenario);
        std::vector<NodeId> side = m_dice.Some(rest, rest.size() / 2);
        if (!m_scenario.faults.empty())
        {
            side = m_dice.OneOf(m_scenario.faults).options.targets.value_or(side);
        }
        std::erase_if(rest, [&side](NodeId node) { return std::ranges::count(side, node) > 0; });
        if (side.empty() || rest.empty())
        {
            Partition();
            return;
        }
        for (int way = 0; way < 2; ++way)
        {
            Window& window = Add(WindowKind::PARTITION);
            window.from = side;
            window.to = rest;
            side.swap(rest);
        }
    }

    void Cut()
    {
        Window& window = Add(WindowKind::PARTITION);
        Narrow(window);
        if (window.from.empty() && window.to.empty())
        {
            window.to = SomeNodes();
        }
    }

    /// A different partition for each of a few views, as in the Twins method. A view takes from 2δ
    /// to Γ, so which views are current at that time is a guess.
    void PartitionsByView()
    {
        const Int128 slowest = m_start.SinceZero() / m_scenario.protocol.gamma;
        auto view = static_cast<View>(slowest) + m_dice.Between(0, m_scenario.protocol.k);
        for (uint32_t left = m_dice.Between(2, 5); left > 0; --left)
        {
            Window& window = Add(WindowKind::PARTITION);
            window.groups = {SomeNodes()};
            const View last = view + m_dice.Between(0, m_scenario.protocol.k);
            window.views = {view, last};
            view = last + 1;
        }
    }

    /// What is delayed must still arrive by GST + Δ, so a window that duplicates outlasts it.
    void Disturbance()
    {
        Duration delay;
        if (m_dice.Percent(80))
        {
            Window& window =
                Add(m_dice.OneOf<WindowKind>({WindowKind::DELAY, WindowKind::REORDER}));
            delay = window.delay = m_grain + m_dice.UpTo(2 * m_scenario.protocol.gamma, m_grain);
            if (m_dice.Percent(70))
            {
                Narrow(window);
            }
        }
        Window& copies = Add(WindowKind::DUPLICATE);
        copies.duration = m_length + delay;
        copies.probability = m_dice.OneOf<double>({0.1, 0.5, 1});
    }

    Dice& m_dice;
    Scenario& m_scenario;
    const PacemakerEntry& m_pacemaker;
    uint32_t m_n;
    Duration m_grain;
    // When the present spell of bad network began.
    GlobalTime m_start;
    Duration m_length;
};

} // namespace

void
DrawWindows(Dice& dice, Scenario& scenario)
{
    Weather(dice, scenario).Draw();
}

} // namespace ns3::fever
