#include "questions/complexity.hpp"

#include <algorithm>
#include <set>

namespace tducb::checker {
namespace {

std::uint64_t bulk_of(const Script& script, const Run& run) {
  const Tasks& tasks = *script.tasks.lists;
  return script.costs.size() + tasks.completion_times.size() + tasks.rewards.size() +
         tasks.failure_times.size() + (tasks.failure_times.front() ? 1 : 0) +
         (script.present.first > 1 ? 1 : 0) + (script.false_bid && script.lying.first > 1 ? 1 : 0) +
         (script.false_bid && script.lying.last < run.jobs ? 1 : 0);
}

std::uint64_t bulk_of(const Question& question) {
  std::uint64_t total = jobs_in(question) + (question.run && question.run->tasks ? 1 : 0);
  for (const Field& field : *question.fields) {
    total += field.is_per_offer() ? 0 : field.size_in(question);
    if (field.holds<SetList>()) {
      for (const std::vector<std::size_t>& set : field.as<SetList>(question)) {
        total += set.size();
      }
    }
  }
  for (const Script& script : question.scripts) {
    total += bulk_of(script, *question.run);
  }
  return total;
}

/// A value that the reader expects costs nothing, and any other a little more than its digits.
std::size_t effort_unless(const Rational& value, std::optional<int> usual) {
  return !usual ? effort(value) : value == *usual ? 0 : 2 + effort(value);
}

std::size_t digits_of(const Question& truth) {
  std::size_t total = effort_unless(truth.floor, 0) + effort_unless(truth.ceiling, 100) +
                      (truth.seed.value_or(0) > 9 ? 1 : 0);
  for (const Field& field : *truth.fields) {
    for (const Rational& value : field.numbers_in(truth)) {
      total += effort_unless(value, field.usual);
    }
  }
  for (const auto* column : {&truth.bids, &truth.capacities}) {
    for (const Rational& value : *column) {
      total += effort(value);
    }
  }
  for (const Script& script : truth.scripts) {
    total += effort(script.tasks->completion_times.front());
    for (const std::optional<Rational>& cost : script.costs) {
      total += cost ? effort(*cost) : 0;
    }
  }
  return total;
}

std::size_t digits_of_lie(const Witness& witness) {
  const Question& truth = witness.truth;
  const std::size_t liars = witness.liars.size();
  const auto bids =
      liars > 1 ? std::set(truth.bids.begin(), truth.bids.end()) : std::set<Rational>();
  const auto capacities =
      liars > 0 ? std::set(truth.capacities.begin(), truth.capacities.end()) : std::set<Rational>();
  std::size_t total = 0;
  for (const std::size_t offer : false_offers(witness)) {
    const Question& lie = *witness.lie;
    total +=
        effort(lie.bids[offer]) + (lie.run ? effort(lie.scripts[offer].false_bid.value_or(1)) : 0);
    // What a lie leaves as it is needs no second reading.
    total += liars > 1 && !bids.contains(lie.bids[offer]) ? 1 : 0;
    total += capacities.contains(lie.capacities[offer]) ? 0 : effort(lie.capacities[offer]);
  }
  return total;
}

}  // namespace

std::size_t effort(const Rational& value) {
  if (value.is_zero()) {
    return 3;  // A zero is a special case, so it stays only where it matters.
  }
  const std::optional<std::string> decimal = reference::to_plain_decimal(value);
  if (!decimal) {
    return 8 + 2 * reference::to_string(value).size();
  }
  std::string digits = *decimal;
  std::erase(digits, '.');
  std::erase(digits, '-');
  const std::size_t significant = digits.find_last_not_of('0') - digits.find_first_not_of('0') + 1;
  const int size = decade(value);
  return (value < 0 ? 1 : 0) + 2 * significant +
         static_cast<std::size_t>(std::max({0, size - 1, -1 - size}));
}

Complexity complexity(const Witness& witness) {
  const Question& truth = witness.truth;
  const Question& lie = witness.lie ? *witness.lie : truth;
  return {truth.bids.size() + lie.bids.size(), witness.liars.size(), bulk_of(truth) + bulk_of(lie),
          digits_of(truth) + digits_of_lie(witness)};
}

}  // namespace tducb::checker
