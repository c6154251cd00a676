// The whole `fever` command line, with one more pacemaker: the broadcast synchroniser.
//
//   fever-broadcast run --set protocol.pacemaker=broadcast --set protocol.core=basic
//   fever-broadcast run --set protocol.pacemaker=broadcast --set protocol.patience=2
//   fever-broadcast explore --set protocol.pacemaker=broadcast

#include "commands/command-line.h"

#include "ns3/fever-synchroniser.h"

namespace
{

using namespace ns3::fever;

/// Each replica tells all when it wishes to move on. t+1 wishes are echoed, and a quorum enters.
class BroadcastPacemaker : public Synchroniser
{
  public:
    using Synchroniser::Synchroniser;

    void Start() override
    {
        Open(0, "start");
    }

    void OnQc(const CertificatePtr& qc) override
    {
        Wish(qc->statement.view + 1);
    }

    // It passes on no certificates.
    void OnProof(const CertificatePtr& /*proof*/) override
    {
    }

    uint32_t SignersNeeded(StatementKind /*kind*/) const override
    {
        return 0;
    }

    /// A quorum of wishes has t+1 correct ones, which all hear in Δ and echo in another.
    uint32_t EntrySpreadInDeltas() const override
    {
        return 2;
    }

  private:
    static constexpr MessageType WISH = OwnMessage(0);
    static constexpr StatementKind WISHES = OwnKind(0);

    void OnAlarm(TimerId /*timer*/) override
    {
        Wish(CurrentView() + 1);
    }

    void Handle(NodeId /*from*/, const Message& message) override
    {
        const View view = message.view;
        const uint32_t signers = Count(m_wishes[view % 2], WISHES, message);
        if (signers == m_p.weakQuorum)
        {
            Wish(view);
        }
        if (signers == m_p.quorum && view > CurrentView())
        {
            SetCatchUp(Signed(WISH, WISHES, view));
            Open(view, "wishes");
        }
    }

    void Wish(View view)
    {
        if (view > m_wished[view % 2] && view > CurrentView())
        {
            m_wished[view % 2] = view;
            Insist(EVERYONE, Signed(WISH, WISHES, view));
        }
    }

    void Open(View view, const char* cause)
    {
        Enter(view, cause);
        SetAlarm(0, m_patience * m_p.gamma + TIE);
    }

    /// How many times Γ a replica stays in a view before it wishes to move on.
    const int64_t m_patience = KeyOf<int64_t>(m_p, "patience");
    // A Tally keeps only each signer's highest view, and wishes for two may be under way.
    std::array<Tally, 2> m_wishes;
    std::array<View, 2> m_wished{NO_VIEW, NO_VIEW};
};

} // namespace

int
main(int argc, char* argv[])
{
    PacemakerKeys().Add("patience", PacemakerKey::Integer(/*usual=*/1, /*least=*/1, /*most=*/100));

    PacemakerEntry entry = Synchroniser::EntryOf<BroadcastPacemaker>({"wish"});
    entry.settings.emplace_back("patience");
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 5 : 2); };
    // The view in progress, the faulty leaders' and a correct leader's.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return (run + 2) * (KeyOf<int64_t>(p, "patience") * p.gamma + 3 * p.delta);
    };
    Pacemakers().Add("broadcast", entry);
    return RunCommandLine(argc, argv);
}
