// Judging a law in expectation. docs/chance.md derives the test, and says what it assumes.
#pragma once

#include "search/judging/judge.hpp"

namespace tducb::checker {

/// The chance that a whole run accuses an honest subject.
inline constexpr double accusation_error = 1e-6;

/// The test assumes that no payment matters that comes less often than once in this many answers,
/// unless it is at most twice the stake or twice a commoner one.
inline constexpr double rarest_payment = 1000;

/// Hands out parts of `accusation_error`. They sum to no more, over all cases and all shards.
class ErrorBudget {
 public:
  /// A later search of the same run starts further on, beyond all the tests that one case makes.
  explicit ErrorBudget(std::uint64_t case_index, std::uint64_t searches_before = 0)
      : case_(case_index), tests_(1000 * searches_before) {}

  double next() { return accusation_error * weight(case_) * weight(tests_++); }

 private:
  /// These sum to 1.
  static double weight(std::uint64_t place) {
    return 1 / (static_cast<double>(place + 1) * static_cast<double>(place + 2));
  }

  std::uint64_t case_;
  std::uint64_t tests_;
};

/// A first look at a suspect, which accuses nobody.
struct Estimate {
  bool is_promising = false;
  double mean = 0;    ///< Of the amount beyond what is allowed, in units.
  double square = 0;  ///< The mean of its square.
  Rational unit;      ///< The largest scale of any draw.
  std::uint64_t draws = 0;
};

/// Takes `first` draws, and doubles them for as long as a breach looks likely but is not clear.
Estimate estimate(const Setup& setup, const Law& law, const Witness& witness, std::uint64_t first,
                  std::uint64_t most, Draw& draw);

/// The test itself, on fresh draws.
Ruling test_mean(const Setup& setup, const Law& law, const Witness& witness, const Estimate& before,
                 ErrorBudget& errors, Draw& draw);

/// In stakes: the smallest mean gain that the search could have seen.
double smallest_visible_gain(const Chance& chance);

/// The draws that a mean needs if a gain of so many stakes is to show in it.
double draws_to_see(const Chance& chance, double gain);

/// The most draws that one test takes.
std::uint64_t most_draws(const Question& question);

/// In stakes: no smaller mean gain can be confirmed within that many draws.
double least_provable(const Behaviour& behaviour, const Question& question);

}  // namespace tducb::checker
