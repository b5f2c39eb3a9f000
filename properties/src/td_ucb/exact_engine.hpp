// The reference as a subject.
#pragma once

#include <memory>

#include "td_ucb/job_subject.hpp"
#include "tducb/checker/symbol.hpp"

namespace tducb::checker {

/// For `agreement` it is compared with clear_quickly().
std::unique_ptr<JobSubject> exact_engine(EngineRule rule, const Rational& tolerance = 0);

/// The reference's template for this rule.
reference::BasicOutcome<Symbol> clear_on_symbols(const reference::BasicAuction<Symbol>& job,
                                                 reference::Rule rule);

/// Its online mechanism, open to the specimens that change its learner.
class ExactOnline : public OnlineSubject {
 public:
  ExactOnline(const reference::Terms& terms, std::unique_ptr<reference::Learner> learner);

  reference::ClearedJob clear(std::span<const reference::Bid> bids) override;
  reference::Outcome what_if(std::span<const reference::Bid> bids) override;
  void observe(std::span<const reference::Observation> observations) override;

 private:
  reference::Terms terms_;
  const reference::Learner* learner_;  // Owned by the mechanism.
  reference::Mechanism mechanism_;
  std::vector<reference::WorkerId> last_workers_;
  std::optional<reference::ClearedJob> last_job_;  // Until its tasks are observed.
};

}  // namespace tducb::checker
