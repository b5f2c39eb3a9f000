// A subject that knows only TD-UCB's own kind of auction: an engine, a specimen, or a subject that
// was written against release 1.0. It clears one job, and it may bring a learner.
#pragma once

#include "questions/one_job.hpp"
#include "search/interfaces/subject.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::checker {

using properties::OnlineSubject;
using reference::Auction;

/// The mechanism that one of this project's engines runs: a rule, and how long it explores first.
using EngineRule = reference::Schedule;

class JobSubject : public Subject {
 public:
  enum class Learning { none, own_learner };

  /// `rule` is for this project's engines alone.
  JobSubject(Traits traits, Learning learning, std::optional<EngineRule> rule = {})
      : Subject(std::move(traits)), learning_(learning), rule_(rule) {}

  /// The rule that it claims to follow. Any subject but an engine is held to TD-UCB.
  [[nodiscard]] EngineRule engine_rule() const { return rule_.value_or(EngineRule{}); }
  [[nodiscard]] reference::Rule rule() const { return engine_rule().rule; }
  [[nodiscard]] bool is_engine() const { return rule_.has_value(); }
  /// Whether start() gives a mechanism.
  [[nodiscard]] bool learns() const { return learning_ == Learning::own_learner; }

  virtual Answer clear(const Auction& auction) = 0;

  /// A mechanism that has seen no job.
  virtual std::unique_ptr<OnlineSubject> start(const reference::Terms& /*terms*/,
                                               reference::LearnerKind /*learner*/) {
    return nullptr;
  }

  /// One job goes to clear(), and a run of jobs to a mechanism from start().
  Answer answer(const Question& question) final;

  /// Each bid goes to clear().
  std::vector<Answer> probe(const Question& question, std::size_t worker,
                            std::span<const Rational> bids) override;

  /// Unless overridden, what the reference gives under its rule.
  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    return as_answer(reference::clear(as_auction(question), rule()));
  }

  /// Called with each job just after it was cleared, while other bids can still be tried in it.
  using JobWatcher = std::function<void(OnlineSubject& online, std::span<const reference::Bid> bids,
                                        const reference::ClearedJob& job)>;

  Answer play_run(const Question& question, const JobWatcher& watcher = {});

  [[nodiscard]] bool learns_from(std::uint64_t job) const final {
    return engine_rule().learns_from(job);
  }

 private:
  Learning learning_;
  std::optional<EngineRule> rule_;
};

/// Null unless it is one, and it brings a learner.
JobSubject* as_learner(Subject& subject);

/// What both engines promise of themselves.
Traits engine_traits(std::string name, Numbers numbers, const Tolerance& tolerance);

}  // namespace tducb::checker
