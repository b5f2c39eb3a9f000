#include <rapidcheck.h>

#include "basics/numbers.hpp"
#include "td_ucb/history/script.hpp"

namespace tducb::properties {
namespace {

constexpr int most_attempts = 120;

/// Collects copies of a scenario, each with one edit. Every edit removes something or shortens a
/// number, so shrinking ends.
class Candidates {
 public:
  explicit Candidates(const Scenario& from) : from_(from) {}

  std::vector<Scenario> all() && {
    for (std::size_t worker = 0; worker < from_.workers.size(); ++worker) {
      without(worker);
    }
    if (from_.terms.tasks) {
      copy().terms.tasks.reset();
    }
    for (std::size_t worker = 0; worker < from_.workers.size(); ++worker) {
      steadier(worker);
    }
    for (std::size_t worker = 0; worker < from_.workers.size(); ++worker) {
      rounder(worker);
    }
    return std::move(list_);
  }

 private:
  Scenario& copy() { return list_.emplace_back(from_); }

  static std::vector<Rational> roundings(const Rational& value) {
    std::vector<Rational> shorter;
    for (const int digits : {1, 2}) {
      // Only doubles, so that every subject sees the scenario as it is written.
      if (Rational near = rounded(value, digits);
          near != value && near == fitted(near, Numbers::doubles)) {
        shorter.push_back(std::move(near));
      }
    }
    return shorter;
  }

  void without(std::size_t worker) {
    if (from_.workers.size() == 1) {
      return;
    }
    Scenario& next = copy();
    next.workers.erase(next.workers.begin() + static_cast<std::ptrdiff_t>(worker));
  }

  void steadier(std::size_t worker) {
    const auto halve = [&](auto list) {
      const std::size_t size = (from_.workers[worker].*list).size();
      for (const std::size_t shorter : {std::size_t{1}, size / 2}) {
        if (size > 1) {
          (copy().workers[worker].*list).resize(shorter);
        }
      }
    };
    halve(&ScriptedWorker::costs);
    halve(&ScriptedWorker::completion_times);
    const auto& failures = from_.workers[worker].failure_times;
    if (failures.size() > 1 || failures.front()) {
      copy().workers[worker].failure_times = {std::nullopt};
    }
    halve(&ScriptedWorker::failure_times);
  }

  void rounder(std::size_t worker) {
    const ScriptedWorker& script = from_.workers[worker];
    for (const Rational& cost : roundings(script.costs.front().value_or(0))) {
      copy().workers[worker].costs.front() = cost;
    }
    for (const Rational& time : roundings(script.completion_times.front())) {
      copy().workers[worker].completion_times.front() = time;
    }
  }

  const Scenario& from_;
  std::vector<Scenario> list_;
};

}  // namespace

Scenario shrink(const Scenario& scenario, const std::function<bool(const Scenario&)>& fails) {
  const auto tree = rc::shrinkable::shrinkRecur(scenario, [](const Scenario& from) {
    return rc::seq::fromContainer(Candidates(from).all());
  });
  int attempts = 0;
  const auto still_fails = [&](const Scenario& candidate) {
    try {
      validate(candidate);
    } catch (const reference::InvalidInput&) {
      return false;
    }
    return ++attempts <= most_attempts && fails(candidate);
  };
  return rc::shrinkable::findLocalMin(tree, still_fails).first;
}

}  // namespace tducb::properties
