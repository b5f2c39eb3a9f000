// A subject of release 1.0 as a general one, and an outside program the other way round.
#include "released/bridge.hpp"
#include "subjects/play.hpp"
#include "subjects/process.hpp"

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

class LiftedSubject final : public Subject {
 public:
  explicit LiftedSubject(std::shared_ptr<properties::Subject> subject)
      : Subject(lifted_traits(subject->traits())), subject_(std::move(subject)) {}

  Answer answer(const Question& question) override {
    check_time();
    if (question.run) {
      return play_run(question);
    }
    properties::Answer given = subject_->answer(as_auction(question));
    return given.outcome ? as_answer(*std::move(given.outcome))
                         : declined(question.bids.size(), std::move(given.refusal));
  }

  std::vector<Answer> probe(const Question& question, std::size_t offer,
                            std::span<const Rational> bids) override {
    const reference::Auction auction = as_auction(question);
    // A few at a time, so that the clock is heard. An engine answers a small auction in no time.
    const std::size_t most = traits().steps_at_rivals ? 1 + 20'000 / question.bids.size()
                             : traits().deterministic ? 16
                                                      : 1;
    std::vector<Answer> answers;
    answers.reserve(bids.size());
    for (std::size_t first = 0; first < bids.size(); first += most) {
      check_time();
      for (std::optional<properties::Probe>& probe : subject_->probe(
               auction, offer, bids.subspan(first, std::min(most, bids.size() - first)))) {
        Answer& own = answers.emplace_back(probe ? Answer{} : declined(1, {}));
        if (probe) {
          own.allocation.push_back(std::move(probe->share));
          own.payments.push_back(std::move(probe->payment));
        }
      }
    }
    return answers;
  }

  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    return as_answer(subject_->expected(as_auction(question)));
  }

  [[nodiscard]] bool learns_from(std::uint64_t job) const override {
    return reference::learns_from(rule(), job);
  }

  properties::Subject* released() override { return subject_.get(); }

 private:
  [[nodiscard]] reference::Rule rule() const {
    return subject_->traits().rule.value_or(reference::Rule::td_ucb);
  }

  Answer play_run(const Question& question) {
    std::unique_ptr<properties::OnlineSubject> online;
    return play(question, traits().numbers, [&](const Job& job) {
      check_time();
      if (job.job == 1) {
        online = subject_->start(
            {rule(), job.demand, job.floor, job.ceiling, job.terms, question.run->tasks},
            question.run->learner);
      }
      std::vector<reference::Observation> observed;
      observed.reserve(job.observed.size());
      for (const BasicObservation<Rational>& seen : job.observed) {
        observed.push_back({seen.worker, seen.duration, seen.failed_at});
      }
      online->observe(observed);
      std::vector<reference::Bid> bids;
      bids.reserve(job.bids.size());
      for (std::size_t place = 0; place < job.bids.size(); ++place) {
        bids.push_back({job.workers[place], job.bids[place]});
      }
      reference::ClearedJob cleared = online->clear(bids);
      return Reply{std::move(cleared.outcome.allocation), std::move(cleared.outcome.payments),
                   std::move(cleared.auction.capacities)};
    });
  }

  std::shared_ptr<properties::Subject> subject_;
};

class LoweredSubject final : public properties::Subject {
 public:
  explicit LoweredSubject(std::shared_ptr<checker::Subject> subject)
      : Subject({subject->traits().name, subject->traits().numbers, subject->traits().tolerance}),
        general(std::move(subject)) {}

  properties::Answer answer(const reference::Auction& auction) override {
    const Answer given = general->answer(as_question(auction));
    return {given.refusal ? std::nullopt : std::optional(as_outcome(given)),
            given.refusal.value_or("")};
  }

  const std::shared_ptr<checker::Subject> general;
};

}  // namespace

std::shared_ptr<Subject> lifted(std::shared_ptr<properties::Subject> subject) {
  if (const auto* adapter = dynamic_cast<const LoweredSubject*>(subject.get())) {
    return adapter->general;
  }
  return std::make_shared<LiftedSubject>(std::move(subject));
}

std::shared_ptr<Subject> lifted(properties::Subject& subject) {
  return lifted(std::shared_ptr<properties::Subject>(&subject, [](properties::Subject*) {}));
}

}  // namespace tducb::checker

namespace tducb::properties {

std::unique_ptr<Subject> process_subject(const std::string& command, ProcessOptions options) {
  return std::make_unique<checker::LoweredSubject>(
      checker::process_subject(command, std::move(options)));
}

}  // namespace tducb::properties
