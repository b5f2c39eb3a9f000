// What must hold of a cleared job, given what came before it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "tducb/properties/scenario.hpp"

namespace tducb::properties {

struct LearningBreach {
  std::size_t place;  ///< In the job's bids.
  Rational amount;
  std::string explanation;
};

struct LearningCheck {
  std::uint64_t checks = 0;
  std::optional<LearningBreach> breach;
};

/// Each index is within fast::index_error of that of `witness`, a reference learner that has seen
/// the same tasks, and not inside it by more than a rounding; and each capacity follows from them.
LearningCheck check_learner_agreement(const Scenario& scenario, const reference::Learner& witness,
                                      std::span<const reference::Bid> bids,
                                      const reference::ClearedJob& job);

/// No task of a worker whose indices bracket its true means breaks the deadline or the failure
/// bound. If everyone's do, every winner under the true means wins here too.
LearningCheck check_pessimism(const Scenario& scenario, std::span<const reference::Bid> bids,
                              const reference::ClearedJob& job);

}  // namespace tducb::properties
