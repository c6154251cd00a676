#pragma once

#include "../support/literals.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-correct-replica.h"
#include "ns3/fever-memory-disk.h"
#include "ns3/fever-pacemaker.h"

#include <algorithm>

namespace ns3::fever
{

/// One replica of four, with the test playing the other three. Γ is 5 s and k is 3.
class Script : public Environment
{
  public:
    struct Outgoing
    {
        NodeId to; ///< NO_NODE for a broadcast.
        MessagePtr message;
        DurableState onDisk{}; ///< When it left.
    };

    explicit Script(NodeId self,
                    const Parameters& parameters = Parameters(4),
                    const std::string& core = "chained",
                    const std::string& pacemaker = "fever")
        : Script(self, parameters, core, Pacemakers().Get(pacemaker).make)
    {
    }

    Script(NodeId self,
           const Parameters& parameters,
           const std::string& core,
           const PacemakerFactory& makePacemaker,
           uint32_t roundsPerEpoch = 0)
        : p(parameters),
          scheme(MakeThresholdScheme(p.n, 1)),
          leaders(std::make_shared<LeaderSchedule>(p.n, std::nullopt, roundsPerEpoch)),
          replica(*this,
                  {p, Keyring(scheme, self), leaders},
                  makePacemaker,
                  Cores().Get(core).make),
          m_identity{p, Keyring(scheme, self), leaders},
          m_makePacemaker(makePacemaker),
          m_makeCore(Cores().Get(core).make)
    {
    }

    /// The replica loses its memory, and starts from its disk after `down`. By then its interval
    /// clock has started again from 0, and its time of day is off by `error`.
    void Restart(Duration down = {}, Duration error = {})
    {
        timeOfDayLead = (TimeOfDay() + down + error).SinceZero();
        now = {};
        timers.clear();
        std::destroy_at(&replica);
        std::construct_at(&replica, *this, m_identity, m_makePacemaker, m_makeCore);
        replica.Start();
    }

    void StepTimeOfDay(Duration by)
    {
        timeOfDayLead = timeOfDayLead + by;
        replica.OnTimeOfDayStep(by);
    }

    /// Lets time pass, firing timers as they fall due.
    void Wait(Duration duration)
    {
        const LocalTime until = now + duration;
        const auto earlier = [](const auto& a, const auto& b) { return a.second < b.second; };
        for (auto next = std::ranges::min_element(timers, earlier);
             next != timers.end() && next->second <= until;
             next = std::ranges::min_element(timers, earlier))
        {
            now = std::max(now, next->second);
            replica.OnTimer(timers.extract(next).key());
        }
        now = until;
    }

    void Hear(NodeId from, Message message)
    {
        replica.OnMessage(from, Seal(std::move(message)));
    }

    void HearProposal(const BlockPtr& block, CertificatePtr proof = nullptr)
    {
        Hear(
            LeaderOf(block->view),
            {MessageType::PROPOSAL, block->view, std::nullopt, nullptr, std::move(proof), {block}});
    }

    void HearQc(const CertificatePtr& qc)
    {
        Hear(LeaderOf(qc->statement.view), {MessageType::QC, qc->statement.view, std::nullopt, qc});
    }

    void HearVc(View view)
    {
        Hear(LeaderOf(view), {FeverPacemaker::VC_MESSAGE, view, std::nullopt, nullptr, Vc(view)});
    }

    void HearView(NodeId from, View view, CertificatePtr highQc = GenesisQc())
    {
        Hear(from,
             {FeverPacemaker::VIEW_MESSAGE,
              view,
              Sign(from, {FeverPacemaker::IN_VIEW, view}),
              std::move(highQc)});
    }

    void HearVote(NodeId from, const Statement& vote)
    {
        Hear(from, {MessageType::VOTE, vote.view, Sign(from, vote)});
    }

    Share Sign(NodeId signer, const Statement& statement) const
    {
        return Keyring(scheme, signer).Sign(statement);
    }

    CertificatePtr Certify(const Statement& statement, uint32_t signers) const
    {
        std::vector<Signature> signatures;
        for (NodeId signer = 0; signer < signers; ++signer)
        {
            signatures.push_back(scheme->Sign(signer, statement));
        }
        return scheme->Combine(statement, signatures, signers);
    }

    CertificatePtr Qc(const BlockPtr& block) const
    {
        return block ? Certify(block->Vote(), p.quorum) : GenesisQc();
    }

    CertificatePtr Vc(View view) const
    {
        return Certify({FeverPacemaker::IN_VIEW, view}, p.weakQuorum);
    }

    /// A null parent is the genesis block.
    BlockPtr Child(const BlockPtr& parent, View view, uint64_t content = 0) const
    {
        return MakeBlock({view, Qc(parent), 0, 0, content});
    }

    /// Views 0 to `length` - 1, each the child of the one before. A block's height is its view + 1.
    std::vector<BlockPtr> Chain(View length) const
    {
        std::vector<BlockPtr> chain{Child(nullptr, 0)};
        for (View view = 1; view < length; ++view)
        {
            chain.push_back(Child(chain.back(), view));
        }
        return chain;
    }

    NodeId LeaderOf(View view) const
    {
        return leaders->OfTurn(view / p.k);
    }

    std::vector<Outgoing> Sent(MessageType type) const
    {
        std::vector<Outgoing> found;
        std::ranges::copy_if(outbox, std::back_inserter(found), [type](const Outgoing& one) {
            return one.message->type == type;
        });
        return found;
    }

    std::vector<View> ViewsSent(MessageType type) const
    {
        std::vector<View> views;
        for (const Outgoing& one : Sent(type))
        {
            views.push_back(one.message->view);
        }
        return views;
    }

    template <typename What>
    std::vector<What> Reported() const
    {
        std::vector<What> found;
        for (const Step& step : steps)
        {
            if (const auto* what = std::get_if<What>(&step))
            {
                found.push_back(*what);
            }
        }
        return found;
    }

    std::vector<View> ViewsEntered() const
    {
        std::vector<View> views;
        for (const Entered& entered : Reported<Entered>())
        {
            views.push_back(entered.view);
        }
        return views;
    }

    std::vector<View> ViewsCommitted() const
    {
        std::vector<View> views;
        for (const Committed& commit : Reported<Committed>())
        {
            views.push_back(commit.block.view);
        }
        return views;
    }

    // clang-format off
    LocalTime Now() const override { return now; }
    LocalTime TimeOfDay() const override { return now + timeOfDayLead; }
    Disk* GetDisk() override { return &durable; }
    void SetTimer(TimerId timer, LocalTime deadline) override { timers[timer] = deadline; }
    void Send(NodeId to, const MessagePtr& message) override
    { outbox.push_back({to, message, durable.Read() != nullptr ? *durable.Read() : DurableState{}}); }
    void Broadcast(const MessagePtr& message) override { Send(NO_NODE, message); }
    uint64_t TransactionsArrived() const override { return transactions; }
    void Store(const BlockPtr& block) override { disk[block->info.hash] = block; }
    BlockPtr Load(const BlockId& id) const override
    { return disk.contains(id.hash) ? disk.at(id.hash) : nullptr; }
    void Report(const Step& step) override { steps.push_back(step); }

    // clang-format on

    Parameters p;
    std::shared_ptr<SignatureScheme> scheme;
    std::shared_ptr<const LeaderSchedule> leaders;
    LocalTime now;
    Duration timeOfDayLead;
    uint64_t transactions = 0;
    std::map<TimerId, LocalTime> timers;
    std::vector<Outgoing> outbox;
    std::vector<Step> steps;
    std::map<Hash, BlockPtr> disk;
    MemoryDisk durable;
    CorrectReplica replica;

  private:
    Identity m_identity;
    PacemakerFactory m_makePacemaker;
    CoreFactory m_makeCore;
};

} // namespace ns3::fever
