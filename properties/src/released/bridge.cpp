#include "released/bridge.hpp"

namespace tducb::checker {
namespace {

Traits lifted_traits(const properties::Traits& traits) {
  const bool is_engine = traits.rule.has_value();
  return {.name = traits.name,
          .numbers = traits.numbers,
          .tolerance = traits.tolerance,
          .matching = traits.matching,
          .deterministic = is_engine,
          .steps_at_rivals = is_engine,
          .any_scale = is_engine};
}

class LiftedSubject final : public Subject {
 public:
  explicit LiftedSubject(properties::Subject& subject)
      : Subject(lifted_traits(subject.traits())), subject_(subject) {}

  Answer answer(const Question& question) override {
    properties::Answer given = subject_.answer(lowered(question));
    return given.outcome ? lifted(*std::move(given.outcome))
                         : declined(question.bids.size(), std::move(given.refusal));
  }

  std::vector<Answer> probe(const Question& question, std::size_t offer,
                            std::span<const Rational> bids) override {
    std::vector<Answer> answers;
    for (std::optional<properties::Probe>& probe : subject_.probe(lowered(question), offer, bids)) {
      Answer& own = answers.emplace_back(probe ? Answer{} : declined(1, {}));
      if (probe) {
        own.allocation.push_back(std::move(probe->share));
        own.payments.push_back(std::move(probe->payment));
      }
    }
    return answers;
  }

  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    return lifted(subject_.expected(lowered(question)));
  }

  properties::Subject* released() override { return &subject_; }

 private:
  properties::Subject& subject_;
};

}  // namespace

Question lifted(const reference::Auction& auction) {
  return {{.floor = auction.floor,
           .ceiling = auction.ceiling,
           .bids = auction.bids,
           .capacities = auction.capacities,
           .demand = auction.demand}};
}

reference::Auction lowered(const Question& question) {
  return {question.demand.value_or(1), question.floor, question.ceiling, question.bids,
          question.capacities};
}

Answer lifted(reference::Outcome outcome) {
  return {std::move(outcome.allocation), std::move(outcome.payments)};
}

reference::Outcome lowered(const Answer& answer) { return {answer.allocation, answer.payments}; }

Plan lifted(const properties::Domain& domain) {
  Plan plan;
  plan.bidders = {domain.min_workers, domain.max_workers};
  plan.quantities = domain.quantities;
  plan.prices = domain.prices;
  plan.floor = domain.floor;
  plan.ceiling = domain.ceiling;
  if (domain.demand) {
    plan.demand = {*domain.demand, *domain.demand};
  }
  return plan;
}

properties::Domain lowered(const Plan& plan) {
  return {plan.bidders->least,
          plan.bidders->most,
          plan.quantities,
          plan.prices,
          plan.demand ? std::optional(plan.demand->least) : std::nullopt,
          plan.floor,
          plan.ceiling};
}

Counterexample lifted(const properties::Counterexample& found) {
  Counterexample general{.law = std::string(name(found.law))};
  const auto& [auction, worker, misreport] = found.witness;
  general.witness.truth = lifted(auction);
  if (worker && misreport) {
    general.witness = lie_of(general.witness.truth, {*worker});
    general.witness.lie->bids.at(*worker) = *misreport;
  }
  general.witness.focus = Focus{worker};
  general.scenario = found.scenario;
  general.subject = found.subject;
  general.case_index = found.case_index;
  general.amount = found.amount;
  general.explanation = found.explanation;
  if (found.outcome) {
    general.answer = lifted(*found.outcome);
  }
  if (found.misreport_outcome) {
    general.other_answer = lifted(*found.misreport_outcome);
  }
  general.utility = found.utility;
  general.deviating_utility = found.deviating_utility;
  return general;
}

properties::Counterexample lowered(const Counterexample& found) {
  const Witness& witness = found.witness;
  const auto outcome = [](const std::optional<Answer>& answer) {
    return answer && !answer->refusal ? std::optional(lowered(*answer)) : std::nullopt;
  };
  const std::optional<std::size_t> worker = witness.focus.value_or(Focus{}).bidder;
  return {properties::law_named(found.law).value(),
          {lowered(witness.truth), worker,
           witness.lie ? std::optional(witness.lie->bids[worker.value()]) : std::nullopt},
          found.scenario,
          found.subject,
          found.case_index,
          found.amount,
          found.explanation,
          outcome(found.answer),
          outcome(found.other_answer),
          found.utility,
          found.deviating_utility};
}

std::unique_ptr<Subject> lifted(properties::Subject& subject) {
  return std::make_unique<LiftedSubject>(subject);
}

}  // namespace tducb::checker
