// The subjects of release 1.0 as general ones, and general ones as those of release 1.0.
#include "released/bridge.hpp"
#include "subjects/process.hpp"
#include "td_ucb/exact_engine.hpp"
#include "td_ucb/fast_engine.hpp"
#include "td_ucb/specimens/specimens.hpp"
#include "tducb/checker/verify.hpp"
#include "tducb/properties/specimens.hpp"

namespace tducb::checker {
namespace {

Traits lifted_traits(const properties::Traits& traits) {
  const bool is_engine = traits.rule.has_value();
  return {.name = traits.name,
          .numbers = traits.numbers,
          .tolerance = traits.tolerance,
          .matching = traits.matching,
          .deterministic = is_engine || traits.deterministic,
          .steps_at_rivals = is_engine,
          .any_scale = is_engine};
}

class LiftedSubject final : public JobSubject {
 public:
  explicit LiftedSubject(properties::Subject& subject)
      : JobSubject(lifted_traits(subject.traits()),
                   subject.traits().learns ? Learning::own_learner : Learning::none,
                   subject.traits().rule ? std::optional(EngineRule{*subject.traits().rule})
                                         : std::nullopt),
        subject_(subject) {}

  Answer clear(const Auction& auction) override {
    properties::Answer given = subject_.answer(auction);
    return given.outcome ? as_answer(*std::move(given.outcome))
                         : declined(auction.bids.size(), std::move(given.refusal));
  }

  std::vector<Answer> probe(const Question& question, std::size_t offer,
                            std::span<const Rational> bids) override {
    const Auction auction = as_auction(question);
    // A few at a time, so that the clock is heard. An engine answers a small auction in no time.
    const std::size_t most = traits().steps_at_rivals ? 1 + 20'000 / question.bids.size()
                             : traits().deterministic ? 16
                                                      : 1;
    std::vector<Answer> answers;
    answers.reserve(bids.size());
    for (std::size_t first = 0; first < bids.size(); first += most) {
      check_time();
      for (const std::optional<properties::Probe>& probe : subject_.probe(
               auction, offer, bids.subspan(first, std::min(most, bids.size() - first)))) {
        answers.push_back(probe ? Answer{{probe->share}, {probe->payment}} : declined(1, {}));
      }
    }
    return answers;
  }

  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    return as_answer(subject_.expected(as_auction(question)));
  }

  std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                       reference::LearnerKind learner) override {
    return subject_.start(terms, learner);
  }

 private:
  properties::Subject& subject_;
};

properties::Traits lowered_traits(Subject& subject) {
  const Traits& traits = subject.traits();
  const JobSubject* learner = as_learner(subject);
  return {
      traits.name,
      traits.numbers,
      traits.tolerance,
      traits.matching,
      learner != nullptr && learner->is_engine() ? std::optional(learner->rule()) : std::nullopt,
      learner != nullptr,
      traits.deterministic};
}

class LoweredSubject final : public properties::Subject {
 public:
  explicit LoweredSubject(std::shared_ptr<checker::Subject> subject)
      : Subject(lowered_traits(*subject)), general(std::move(subject)) {}

  properties::Answer answer(const Auction& auction) override {
    const Answer given = general->answer(as_question(auction));
    return {given.refusal ? std::nullopt : std::optional(as_outcome(given)),
            given.refusal.value_or("")};
  }

  [[nodiscard]] reference::Outcome expected(const Auction& auction) const override {
    const std::optional<Answer> own = general->expected(as_question(auction));
    return own ? as_outcome(*own) : Subject::expected(auction);
  }

  std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                       reference::LearnerKind learner) override {
    JobSubject* own = as_learner(*general);
    return own != nullptr ? own->start(terms, learner) : nullptr;
  }

  const std::shared_ptr<checker::Subject> general;
};

std::unique_ptr<properties::Subject> as_released(std::shared_ptr<Subject> subject) {
  return std::make_unique<LoweredSubject>(std::move(subject));
}

}  // namespace

std::shared_ptr<Subject> lifted(properties::Subject& subject) {
  if (const auto* adapter = dynamic_cast<const LoweredSubject*>(&subject)) {
    return adapter->general;
  }
  return std::make_shared<LiftedSubject>(subject);
}

}  // namespace tducb::checker

namespace tducb::properties {

std::vector<std::optional<Probe>> Subject::probe(const Auction& auction, std::size_t worker,
                                                 std::span<const Rational> bids) {
  Auction varied = auction;
  std::vector<std::optional<Probe>> probes;
  for (const Rational& bid : bids) {
    varied.bids.at(worker) = bid;
    const std::optional<Outcome> outcome = answer(varied).outcome;
    probes.push_back(outcome ? std::optional(Probe{bid, outcome->allocation.at(worker),
                                                   outcome->payments.at(worker)})
                             : std::nullopt);
  }
  return probes;
}

Outcome Subject::expected(const Auction& auction) const { return reference::clear(auction); }

std::unique_ptr<OnlineSubject> Subject::start(const reference::Terms& /*terms*/,
                                              reference::LearnerKind /*learner*/) {
  return nullptr;
}

std::unique_ptr<Subject> exact_engine(reference::Rule rule, const Rational& tolerance) {
  return checker::as_released(checker::exact_engine({rule}, tolerance));
}

std::unique_ptr<Subject> fast_engine(reference::Rule rule, const Rational& tolerance) {
  return checker::as_released(checker::fast_engine({rule}, tolerance));
}

std::unique_ptr<Subject> exact_subject(std::function<Outcome(const Auction&)> mechanism,
                                       const Rational& tolerance) {
  const checker::Program program([mechanism = std::move(mechanism)](const checker::Request& job) {
    Outcome outcome = mechanism({*job.demand, job.floor, job.ceiling, job.bids, job.capacities});
    return checker::Reply{std::move(outcome.allocation), std::move(outcome.payments)};
  });
  return checker::as_released(program.subject({.tolerance = tolerance}));
}

std::unique_ptr<Subject> double_subject(
    std::function<DoubleOutcome(const DoubleAuction&)> mechanism, const Rational& tolerance) {
  const checker::Program program(
      [mechanism = std::move(mechanism)](const checker::DoubleRequest& job) {
        DoubleOutcome outcome =
            mechanism({*job.demand, job.floor, job.ceiling, job.bids, job.capacities});
        return checker::DoubleReply{std::move(outcome.allocation), std::move(outcome.payments)};
      });
  return checker::as_released(program.subject({.tolerance = tolerance}));
}

std::unique_ptr<Subject> process_subject(const std::string& command, ProcessOptions options) {
  return checker::as_released(checker::process_subject(command, std::move(options)));
}

const std::vector<Specimen>& specimens() {
  static const std::vector<Specimen> all = [] {
    std::vector<Specimen> list;
    for (const checker::Specimen& general : checker::specimens()) {
      list.push_back({general.name, general.flaw, general.broken_law,
                      [&general] { return checker::as_released(general.make()); }});
    }
    return list;
  }();
  return all;
}

}  // namespace tducb::properties
