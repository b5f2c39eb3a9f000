// A subject that can be restarted, on a machine whose time is a fake: it moves only with answers.
#pragma once

#include <random>

#include "tducb/checker/verify.hpp"
#include "verify/aiming.hpp"

namespace tducb::checker {

struct Machine {
  double answer_seconds = 1e-5;
  double start_seconds = 0;  ///< Before the first answer, and the first after each restart.
  int stalls_in_1000 = 0;    ///< Answers that take half a second more.
  double growth = 1;  ///< Each bidder, and each item, makes an answer take this many times as long.
};

/// What a fixture keeps from one answer to the next. A restart clears all but its randomness.
struct FixtureState {
  std::mt19937_64 random{1};
  double highest = 0;
  std::map<std::vector<double>, double> cache;
  std::vector<std::array<double, 2>> rewards;
};

using Fixture = DoubleReply (*)(const DoubleRequest&, FixtureState&);

class TimedSubject final : public Subject {
 public:
  template <class Input>
  TimedSubject(DoubleReply (*fixture)(const Input&, FixtureState&), const Machine& machine)
      : Subject({"timed", Numbers::doubles,
                 properties::uniform_tolerance(properties::default_tolerance())}),
        machine_(machine),
        subject_(Program([this, fixture](const Input& input) {
                   return fixture(input, state_);
                 }).subject({})) {}

  Answer answer(const Question& question) override {
    check_time();
    const bool stalls = static_cast<int>(load_() % 1000) < machine_.stalls_in_1000;
    now_ +=
        machine_.answer_seconds * std::pow(machine_.growth, question.bids.size() + question.items) +
        (std::exchange(is_new_, false) ? machine_.start_seconds : 0) + (stalls ? 0.5 : 0);
    try {
      return subject_->answer(question);
    } catch (const Lapsed& failure) {
      return lapsed(failure, question.bids.size());
    }
  }

  [[nodiscard]] bool can_restart(double seconds) const override {
    return machine_.start_seconds <= seconds;
  }

  void restart() override {
    state_ = {.random = state_.random};
    is_new_ = true;
  }

  /// As the command would search it.
  Report search(const Plan& plan) {
    const Subjects subjects{{this}};
    const TimeSource time = [this] { return now_; };
    const auto run = [&](const Plan& complete, const Manner& manner, std::span<const std::string>) {
      return run_plan(subjects, complete, {}, time, manner);
    };
    return aimed_search(plan, {subjects, run, given_in(plan), {}, time}).report;
  }

  [[nodiscard]] double now() const { return now_; }

 private:
  Machine machine_;
  FixtureState state_;
  std::mt19937_64 load_{2};
  bool is_new_ = true;
  double now_ = 0;
  std::unique_ptr<Subject> subject_;
};

}  // namespace tducb::checker
