// Each of these is the online mechanism, with one mistake in how it learns.
#include <utility>

#include "td_ucb/exact_engine.hpp"
#include "td_ucb/specimens/specimens.hpp"

namespace tducb::checker {
namespace {

using reference::Indices;
using reference::Learner;
using reference::Task;
using reference::WorkerId;

enum class Mistake { frozen_confidence, overlooks_failures, optimistic };

class MistakenLearner final : public Learner {
 public:
  MistakenLearner(std::unique_ptr<Learner> sound, Mistake mistake)
      : sound_(std::move(sound)), mistake_(mistake) {}

  void observe(WorkerId worker, const Task& task) override {
    sound_->observe(worker, mistake_ == Mistake::overlooks_failures
                                ? Task{task.fraction, task.duration}
                                : task);
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    Indices known = sound_->indices(worker, mistake_ == Mistake::frozen_confidence ? 1 : job);
    if (mistake_ == Mistake::optimistic) {
      std::swap(known.mttf_lower, known.mttf_upper);
    }
    return known;
  }

 private:
  std::unique_ptr<Learner> sound_;
  Mistake mistake_;
};

/// Reports its indices the right way round, whichever it used.
class MistakenOnline final : public ExactOnline {
 public:
  using ExactOnline::ExactOnline;

  reference::ClearedJob clear(std::span<const reference::Bid> bids) override {
    reference::ClearedJob job = ExactOnline::clear(bids);
    for (Indices& known : job.indices) {
      if (known.mttf_lower > known.mttf_upper) {
        std::swap(known.mttf_lower, known.mttf_upper);
      }
    }
    return job;
  }
};

class MistakenEngine final : public JobSubject {
 public:
  MistakenEngine(std::string_view name, Mistake mistake)
      : JobSubject({.name = std::string(name), .deterministic = true}, Learning::own_learner),
        mistake_(mistake) {}

  Answer clear(const Auction& auction) override {
    return as_answer(reference::clear_quickly(auction));
  }

  std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                       reference::LearnerKind learner) override {
    return std::make_unique<MistakenOnline>(
        terms, std::make_unique<MistakenLearner>(reference::make_learner(learner, terms.settings),
                                                 mistake_));
  }

 private:
  Mistake mistake_;
};

Specimen of(std::string_view name, std::string_view flaw, properties::Law law, Mistake mistake) {
  return {name, flaw, law, [=] { return std::make_unique<MistakenEngine>(name, mistake); }};
}

}  // namespace

std::vector<Specimen> learning_specimens() {
  return {
      of("frozen-confidence", "keeps the first job's confidence level for ever",
         properties::Law::learner_agreement, Mistake::frozen_confidence),
      of("overlooks-failures", "learns nothing from errors", properties::Law::learner_agreement,
         Mistake::overlooks_failures),
      of("optimistic-capacity", "sets capacities by the upper index of MTTF",
         properties::Law::pessimism, Mistake::optimistic),
  };
}

}  // namespace tducb::checker
