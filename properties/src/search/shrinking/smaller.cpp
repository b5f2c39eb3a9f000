#include "search/shrinking/smaller.hpp"

#include <algorithm>

#include "search/asking/case.hpp"

namespace tducb::checker {
namespace {

class FirstSuspect final : public Listener {
 public:
  bool suspect(const Law& /*law*/, const Witness& witness) override {
    found = found.value_or(witness);
    return true;
  }
  void measured(const Law& /*law*/, const Measure& /*measure*/,
                const std::function<Witness()>& /*witness*/) override {}

  std::optional<Witness> found;
};

/// The plan with each size as near this one as it allows. Nothing unless that is smaller than the
/// witness in some way, and has no more bidders.
std::optional<Plan> plan_of_size(Plan plan, const Question& truth, std::size_t size) {
  bool is_smaller = false;
  const auto fix = [&](std::optional<Range<std::size_t>>& range, std::size_t now) {
    const std::size_t near = range ? std::clamp(size, range->least, range->most) : size;
    range = {near, near};
    is_smaller = is_smaller || near < now;
  };
  fix(plan.bidders, bidder_count(truth));
  for (const Field& field : *truth.fields) {
    if (field.sizes != nullptr) {
      fix(plan.*field.sizes, field.size_in(truth));
    }
  }
  return is_smaller && plan.bidders->most <= std::min(bidder_count(truth), tuning::small_auction)
             ? std::optional(std::move(plan))
             : std::nullopt;
}

}  // namespace

void search_smaller(const Setup& setup, const Law& law, const Witness& witness,
                    const std::function<bool(const Witness&)>& take) {
  if (witness.truth.run || !setup.plan.auctions.empty() || !setup.plan.bidders) {
    return;
  }
  const double end = setup.clock.now() + tuning::other_step_part * setup.clock.limit();
  Draw draw{rc::Random(setup.plan.seed)};
  try {
    for (const std::size_t size : tuning::smallest_sizes) {
      const std::optional<Plan> plan = plan_of_size(setup.plan, witness.truth, size);
      std::uint64_t asked = 0;
      int suspects = 0;
      while (plan && asked < tuning::questions_for_a_size &&
             suspects < tuning::suspects_for_a_size && setup.clock.now() < end) {
        Question truth = draw.from(setup.market.questions(*plan, {.bidders = *plan->bidders}));
        truth.seed = witness.truth.seed;
        truth = prepared(setup.market, std::move(truth), setup.numbers());
        if (!is_of_planned_kind(setup.market, *plan, truth)) {
          asked += tuning::times_truth_is_asked;
          continue;
        }
        FirstSuspect listener;
        const Findings found = Case(setup, truth, {&law}, {.is_brief = true}, listener, draw).run();
        // A failure may have cost a restart.
        asked += found.queries + tuning::times_truth_is_asked +
                 found.failed * tuning::questions_for_a_size / tuning::restarts_in_shrinking;
        suspects += listener.found ? 1 : 0;
        if (listener.found && take(*listener.found)) {
          return;
        }
      }
    }
  } catch (const Stopped&) {
    return;
  }
}

}  // namespace tducb::checker
