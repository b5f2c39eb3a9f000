// Runs ordinary C++ on unknown real numbers, once for each way that its comparisons can go.
#pragma once

#include <z3++.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tducb::symbolic {

/// Z3 answered "unknown", or the code did not repeat itself. Nothing is shown either way.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A real number, as a term over the inputs. Use it only inside Paths::for_each().
class Real {
 public:
  explicit Real(int value);
  explicit Real(z3::expr term) : term_(std::move(term)) {}
  // No moves: the move assignment of Z3 4.8.12 leaks the term that it overwrites.
  Real(const Real&) = default;
  Real& operator=(const Real&) = default;

  [[nodiscard]] const z3::expr& term() const { return term_; }

  friend Real operator+(const Real& a, const Real& b) { return Real(a.term_ + b.term_); }
  friend Real operator-(const Real& a, const Real& b) { return Real(a.term_ - b.term_); }
  friend Real operator*(const Real& a, const Real& b) { return Real(a.term_ * b.term_); }

  /// The answer on the current path. If the other answer is possible too, it gets a path later.
  friend bool operator<(const Real& a, const Real& b);

 private:
  z3::expr term_;
};

/// The paths of one piece of code, over all inputs that meet the premise. Each such input follows
/// exactly one of them, since a branch is dropped only when Z3 shows that no input takes it.
class Paths {
 public:
  /// `effort` bounds each query, in Z3's own steps and not in time. Zero is no bound.
  Paths(const z3::expr& premise, unsigned effort);

  /// Calls `code` once for each path, until it returns false. Throws Undecided.
  void for_each(const std::function<bool()>& code);

  /// An input on the current path that breaks `claim`, if there is one. Throws Undecided.
  [[nodiscard]] std::optional<z3::model> refute(const z3::expr& claim);

 private:
  struct Branch {
    z3::expr condition;
    bool answer;
    bool forks;  // Whether both answers are possible. True is tried first.
  };

  friend class Real;
  friend bool operator<(const Real& a, const Real& b);

  bool decide(const z3::expr& condition);
  bool is_possible(const z3::expr& condition);
  bool advance();

  z3::solver solver_;  // The premise, and one scope for each fork of the trail.
  z3::solver nonlinear_;
  std::vector<Branch> trail_;
  std::size_t depth_ = 0;  // How much of the trail the current run has followed.
};

}  // namespace tducb::symbolic
