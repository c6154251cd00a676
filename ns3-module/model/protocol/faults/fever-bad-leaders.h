#pragma once

#include "fever-byzantine.h"

namespace ns3::fever
{

// Leaders that say nothing false, but keep back some of what they should say.

/// Votes, but sends no proposal and no certificate.
class SilentLeader : public Byzantine
{
  public:
    using Byzantine::Byzantine;

  private:
    void Filter(NodeId to, const MessagePtr& message) override;
    void Report(const Step& step) override;
};

/// Holds each proposal for as long as it can and still get its QC.
class SlowLeader : public Byzantine
{
  public:
    using Byzantine::Byzantine;

  private:
    void Filter(NodeId to, const MessagePtr& message) override;
    void Report(const Step& step) override;

    LocalTime m_release;                 ///< Of the latest proposal.
    std::optional<Duration> m_slowestQc; ///< From a proposal's release to its QC.
};

/// Gives some kinds of message to its targets only, and to the rest late or never.
class Withholder : public Byzantine
{
  public:
    using Byzantine::Byzantine;

  private:
    void Filter(NodeId to, const MessagePtr& message) override;
    bool IsWithheld(const Message& message) const;
    /// The message without the withheld certificates that it carries on the side.
    MessagePtr Censored(const MessagePtr& message) const;

    const std::vector<bool> m_targets = Targets(0);
    const bool m_proposals = Plays("proposals", false);
    const bool m_qcs = Plays("qcs");
    const bool m_phases = Plays("phases", false);
    const bool m_vcs = Plays("vcs");
    const bool m_votes = Plays("votes", false);
};

} // namespace ns3::fever
