#include "fever-lumiere.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr TimerId LUMIERE_PAUSE = 1;

} // namespace

PacemakerEntry
Lumiere::Entry()
{
    PacemakerEntry entry = EntryOf<Lumiere>({"vc", "epoch"}, "view");
    entry.viewsPerTurn = TURN;
    entry.roundsPerEpoch = ROUNDS;
    // A QC that meets its deadline then takes half a view off the gap between clocks.
    entry.gammaInDeltas = [](const CoreEntry& core) { return 2 * (core.x + 2); };
    // An epoch that succeeded before GST lets replicas into the next one out of step.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return TURN * (2 * ROUNDS * p.n + run + 2) * p.gamma + 10 * p.delta;
    };
    return entry;
}

Lumiere::Lumiere(Context& context)
    : EpochFever(context, TURN * ROUNDS * context.GetIdentity().parameters.n)
{
}

void
Lumiere::OnQc(const CertificatePtr& qc)
{
    const View view = qc->statement.view;
    if (view > m_lastQc)
    {
        m_lastQc = view;
        m_lastQcAt = m_environment.Now();
    }
    Note(view);
    EpochFever::OnQc(qc);
    GoOnIfSuccessful();
}

void
Lumiere::Note(View certified)
{
    const View epoch = certified - certified % m_epochLength;
    if (epoch > m_record.epoch)
    {
        m_record = {epoch, std::vector<bool>(m_epochLength), std::vector<uint8_t>(m_p.n)};
    }
    if (epoch == m_record.epoch && !m_record.seen[certified - epoch])
    {
        m_record.seen[certified - epoch] = true;
        m_record.perfectLeaders += ++m_record.byLeader[Leader(certified)] == TURN * ROUNDS ? 1 : 0;
    }
}

void
Lumiere::GoOnIfSuccessful()
{
    if (IsPaused() && m_record.epoch + m_epochLength == NextEpoch() &&
        m_record.perfectLeaders >= m_p.quorum)
    {
        Open(NextEpoch(), "success");
    }
}

void
Lumiere::OnPaused(View /*first*/)
{
    // The QCs that make the epoch a success may be on their way.
    SetAlarm(LUMIERE_PAUSE, m_p.delta + TIE);
    GoOnIfSuccessful();
}

void
Lumiere::OnAlarm(TimerId timer)
{
    if (timer == CLOCK_TIMER)
    {
        EpochFever::OnAlarm(timer);
    }
    else if (IsPaused())
    {
        AskForEpoch(NextEpoch());
    }
}

void
Lumiere::AskForEpoch(View first)
{
    if (View& joined = ExchangeFor(first).joined; first > joined)
    {
        joined = first;
        Insist(EVERYONE, Signed(EPOCH, FOR_EPOCH, first));
    }
}

void
Lumiere::Handle(NodeId /*from*/, const Message& message)
{
    // Even for the present epoch: those who did not see its predecessor succeed need a quorum.
    const View first = message.view;
    if (first % m_epochLength != 0 || first < NextEpoch() - m_epochLength)
    {
        return;
    }
    const uint32_t signers = Count(ExchangeFor(first).messages, FOR_EPOCH, message);
    if (signers == m_p.weakQuorum)
    {
        Open(first - 1, "tc");
        PauseAt(first);
        AskForEpoch(first);
    }
    else if (signers == m_p.quorum)
    {
        Open(first, "ec");
    }
}

void
Lumiere::OnOpening(View view)
{
    // Leaders whose turns are passed over still get their messages. Each keeps only the latest.
    for (View passed = std::max(CurrentView() + 1, view - TURN * m_p.n); passed < view; ++passed)
    {
        SendReport(passed);
    }
    if (view >= NextEpoch())
    {
        SetCatchUp(Signed(EPOCH, FOR_EPOCH, view - view % m_epochLength));
    }
}

bool
Lumiere::IsOpen(View view) const
{
    // Γ/2 - 2Δ is xΔ, all of which a view may take, so a fast clock needs a little more. The floor
    // is for a Γ far below the default: it covers the two-chain core's wait, and Δ for the votes.
    const Duration least = (EntrySpreadInDeltas() + 2) * m_p.delta;
    const Duration allowed = std::max(m_p.gamma / 2 - 2 * m_p.delta, least) + m_p.delta / 16;
    const std::optional<LocalTime> since = view % TURN == 0 ? VcSentAt(view) : m_lastQcAt;
    return view == CurrentView() && (!since || m_environment.Now() - *since <= allowed);
}

Lumiere::Exchange&
Lumiere::ExchangeFor(View first)
{
    return m_exchanges[first / m_epochLength % 2];
}

} // namespace ns3::fever
