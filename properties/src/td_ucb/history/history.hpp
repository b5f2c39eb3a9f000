// The laws along a history: a subject's online mechanism is driven through a scenario.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>

#include "tducb/properties/counterexample.hpp"

namespace tducb::properties {

struct HistoryExamination {
  std::map<Law, std::uint64_t> checks;
  std::map<Law, std::uint64_t> steps;
  /// The first breach of each law, with the scenario cut off after that job.
  std::map<Law, Counterexample> violations;
  Rational largest_gain;
};

/// Checks the per-job laws, `learner-agreement` and `pessimism`, as far as they are in `laws`, at
/// every job. The result depends on the scenario alone. The subject must learn.
HistoryExamination examine_history(Subject& subject, const Scenario& scenario,
                                   std::span<const Law> laws, const std::function<bool()>& stop);

/// The simplest like it that a bounded search finds.
Counterexample shrink_history(Subject& subject, const Counterexample& found,
                              const std::function<bool()>& stop);

}  // namespace tducb::properties
