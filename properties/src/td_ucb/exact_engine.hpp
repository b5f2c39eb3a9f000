// The reference's online mechanism as a subject, open to the specimens that change its learner.
#pragma once

#include <memory>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {

class ExactOnline : public OnlineSubject {
 public:
  ExactOnline(const reference::Terms& terms, std::unique_ptr<reference::Learner> learner);

  reference::ClearedJob clear(std::span<const reference::Bid> bids) override;
  Outcome what_if(std::span<const reference::Bid> bids) override;
  void observe(std::span<const reference::Observation> observations) override;

 private:
  reference::Terms terms_;
  const reference::Learner* learner_;  // Owned by the mechanism.
  reference::Mechanism mechanism_;
};

}  // namespace tducb::properties
