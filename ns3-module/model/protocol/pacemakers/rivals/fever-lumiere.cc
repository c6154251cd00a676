#include "fever-lumiere.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr TimerId LUMIERE_PAUSE_TIMER = 1;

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

// EpochFever has the rules within an epoch. Rules 1 to 4 lead from one epoch to the next.

// Rule 1. An epoch succeeds once a quorum of leaders have each formed all ten of their QCs in it.
// A replica whose clock has stopped after such an epoch enters the next with no exchange.

void
Lumiere::OnQc(const CertificatePtr& qc)
{
    const View view = qc->statement.view;
    if (view > m_lastQc)
    {
        m_lastQc = view;
        m_lastQcAt = m_environment.Now();
    }
    CountTowardsSuccess(view);
    EpochFever::OnQc(qc);
    GoOnIfSuccessful();
}

void
Lumiere::CountTowardsSuccess(View certified)
{
    const View epoch = certified - certified % m_epochLength;
    if (epoch > m_epochQcs.epoch)
    {
        m_epochQcs = {epoch, std::vector<bool>(m_epochLength), std::vector<uint8_t>(m_p.n)};
    }
    if (epoch == m_epochQcs.epoch && !m_epochQcs.seen[certified - epoch])
    {
        m_epochQcs.seen[certified - epoch] = true;
        m_epochQcs.perfectLeaders +=
            ++m_epochQcs.byLeader[Leader(certified)] == TURN * ROUNDS ? 1 : 0;
    }
    FEVER_INVARIANT(m_epochQcs.perfectLeaders <= m_p.n);
}

void
Lumiere::GoOnIfSuccessful()
{
    if (IsPaused() && m_epochQcs.epoch + m_epochLength == NextEpoch() &&
        m_epochQcs.perfectLeaders >= m_p.quorum)
    {
        Open(NextEpoch(), "success");
    }
}

// Rule 2. A replica whose clock has stopped waits Δ, since the QCs that make the epoch a success
// may be on their way. If its clock is still stopped then, it asks everyone for the next epoch.

void
Lumiere::OnPaused(View first)
{
    FEVER_INVARIANT(first == NextEpoch());
    SetAlarm(LUMIERE_PAUSE_TIMER, m_p.delta + TIE);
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
    FEVER_INVARIANT(first % m_epochLength == 0);
    if (View& askedFor = ExchangeFor(first).askedFor; first > askedFor)
    {
        askedFor = first;
        Insist(EVERYONE, Signed(EPOCH, FOR_EPOCH, first));
    }
}

// Rule 3. Requests from t+1 replicas include a correct one. The replica moves to the end of the
// epoch before the one that they ask for, and asks too.
// Rule 4. Requests from a quorum take the replica into the epoch.
void
Lumiere::Handle(NodeId /*from*/, const Message& message)
{
    // Requests for the present epoch still count. Replicas that did not see the previous epoch
    // succeed need a quorum of requests, which may have to include this replica's.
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

Lumiere::Exchange&
Lumiere::ExchangeFor(View first)
{
    return m_exchanges[first / m_epochLength % 2];
}

// Rule 5. A replica that jumps over initial views still tells their leaders. It goes back at most
// n turns, because a leader keeps only each sender's latest message.
void
Lumiere::OnOpening(View view)
{
    for (View passed = std::max(CurrentView() + 1, view - TURN * m_p.n); passed < view; ++passed)
    {
        SendReport(passed);
    }
    // There is no certificate for an epoch, so a replica that is stuck gets a request to count.
    if (view >= NextEpoch())
    {
        SetCatchUp(Signed(EPOCH, FOR_EPOCH, view - view % m_epochLength));
    }
}

// Rule 6. A leader forms a QC only within Γ/2 - 2Δ of its VC or, in the second view of its turn, of
// the first view's QC. Such a QC moves the slower clocks forward, and so narrows the gap.
bool
Lumiere::IsOpen(View view) const
{
    // At the default Γ the deadline is xΔ, and a view may take all of that. The extra Δ/16 is for a
    // leader whose clock runs fast. The floor is for a Γ far below the default: it covers the
    // two-chain core's wait, and Δ for the votes.
    const Duration least = (EntrySpreadInDeltas() + 2) * m_p.delta;
    const Duration allowed = std::max(m_p.gamma / 2 - 2 * m_p.delta, least) + m_p.delta / 16;
    const std::optional<LocalTime> since = view % TURN == 0 ? VcSentAt(view) : m_lastQcAt;
    return view == CurrentView() && (!since || m_environment.Now() - *since <= allowed);
}

} // namespace ns3::fever
