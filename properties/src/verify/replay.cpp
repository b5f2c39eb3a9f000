// Putting a saved counterexample to a subject again.
#include "laws/table.hpp"
#include "results/verdict.hpp"
#include "search/chance/variation.hpp"
#include "search/confirming/confirm.hpp"
#include "td_ucb/parts.hpp"
#include "verify/verify.hpp"

namespace tducb::checker {
namespace {

using reference::InvalidInput;

Ruling replay_on_learner(const Counterexample& saved, Subject& subject, Clock& clock) {
  const bool is_horizon = saved.law == "horizon-dsic";
  JobSubject* learner = as_learner(subject);
  if (learner == nullptr || (is_horizon && !learner->is_engine())) {
    throw InvalidInput("this counterexample spans several jobs, and needs a built-in mechanism");
  }
  if (liar_in(*saved.history).has_value() != is_horizon) {
    throw InvalidInput("a scenario has a deviation for horizon-dsic, and for no other law");
  }
  return is_horizon ? replay_horizon(saved, learner->engine_rule(), clock)
                    : replay_history(saved, *learner, clock);
}

Ruling replay_on(const Counterexample& saved, Subject& subject, Subject* against, const Plan& plan,
                 const std::function<bool()>& stop) {
  Clock clock(stop);
  if (saved.history) {
    return replay_on_learner(saved, subject, clock);
  }
  const Law& law = *law_named(saved.law);
  const Market& market = *saved.market;
  Plan own;
  own.payment_tolerance = plan.payment_tolerance;
  own.in_expectation = plan.in_expectation || saved.draws > 0;
  if (needs_own_learner(market, law)) {
    throw InvalidInput(saved.law + " needs a scenario");
  }
  const Plan of_this_auction{.auctions = {{.request = saved.witness.truth}}};
  if (const std::string unfit = law.unfit != nullptr ? law.unfit(market, of_this_auction) : "";
      !unfit.empty()) {
    throw InvalidInput(saved.law + ' ' + unfit);
  }
  if (const std::string fault = fault_in(market, law, saved.witness); !fault.empty()) {
    throw InvalidInput(fault);
  }
  if (law.reads_jobs && jobs_in(saved.witness.truth) > max_traced_jobs) {
    throw InvalidInput(saved.law + " reads every job, so it takes at most " +
                       std::to_string(max_traced_jobs) + " of them");
  }
  if (saved.compares_programs && against == nullptr) {
    throw InvalidInput("this counterexample compares two programs; give the second with --against");
  }
  Witness witness = saved.witness;
  require_fit(subject, market, bidder_count(witness.truth) < witness.truth.bids.size(),
              witness.truth.floor < 0);
  const Watch watch(clock, {&subject, against});
  Behaviour behaviour;
  const Setup setup{market, own, subject, clock, behaviour, against};
  witness.truth = prepared(market, witness.truth, setup.numbers());
  if (witness.lie) {
    witness.lie = prepared(market, *witness.lie, setup.numbers());
  }
  try {
    return confirm_saved(setup, law, witness, saved.draws);
  } catch (const Remembers& remembers) {
    return {.doubt = {Doubt::Kind::memory_shown, describe(*remembers.memory)}};
  }
}

}  // namespace

Ruling replay(const Counterexample& saved, const Subjects& subjects, const Plan& plan,
              const std::function<bool()>& stop) {
  Ruling worst{Verdict::pass};
  for (Subject* subject : subjects.checked) {
    Ruling ruling = replay_on(saved, *subject, subjects.against, plan, stop);
    if (worse(worst.verdict, ruling.verdict) != worst.verdict) {
      worst = std::move(ruling);
    }
    if (worst.counterexample) {
      break;
    }
  }
  return worst;
}

}  // namespace tducb::checker
