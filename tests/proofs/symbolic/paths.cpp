// A depth-first search that forks by running the code again: each run repeats the answers of the
// last one up to its deepest untried fork, and turns the other way there.
#include "proofs/symbolic/paths.hpp"

#include <algorithm>
#include <memory>

namespace tducb::symbolic {
namespace {

// The code under test writes `Number(0)` and `a < b`, which leave no room to pass this along.
thread_local Paths* running = nullptr;

Paths& current() {
  if (running == nullptr) {
    throw std::logic_error("a symbolic number was used outside Paths::for_each()");
  }
  return *running;
}

/// Z3's complete procedure for polynomials, after only the steps that put a formula in its form.
/// The further steps of the usual "qfnra-nlsat" cost more than they save on so small a formula.
z3::solver polynomial_solver(z3::context& context) {
  z3::params expanded(context);
  expanded.set("som", true);
  expanded.set("elim_and", true);
  expanded.set("blast_distinct", true);
  const auto step = [&](const char* name) { return z3::tactic(context, name); };
  return (z3::with(step("simplify"), expanded) & step("elim-term-ite") & step("tseitin-cnf-core") &
          step("nlsat"))
      .mk_solver();
}

bool is_satisfiable(z3::solver& solver) {
  const z3::check_result result = solver.check();
  if (result == z3::unknown) {
    throw Undecided("Z3 answered unknown: " + solver.reason_unknown());
  }
  return result == z3::sat;
}

}  // namespace

Real::Real(int value) : term_(current().solver_.ctx().real_val(value)) {}

bool operator<(const Real& a, const Real& b) { return current().decide(a.term_ < b.term_); }

Paths::Paths(const z3::expr& premise, unsigned effort)
    : solver_(premise.ctx(), z3::solver::simple()), nonlinear_(polynomial_solver(premise.ctx())) {
  solver_.set("rlimit", effort);
  nonlinear_.set("rlimit", effort);
  solver_.add(premise);
}

void Paths::for_each(const std::function<bool()>& code) {
  if (!is_satisfiable(solver_)) {
    throw Undecided("no input meets the premise");
  }
  running = this;
  const std::unique_ptr<Paths, void (*)(Paths*)> leave(this, [](Paths*) { running = nullptr; });
  do {
    depth_ = 0;
  } while (code() && advance());
}

std::optional<z3::model> Paths::refute(const z3::expr& claim) {
  // Many claims cancel out once they are written as sums of products.
  z3::params expanded(claim.ctx());
  expanded.set("som", true);
  expanded.set("arith_lhs", true);
  if (claim.simplify(expanded).is_true()) {
    return std::nullopt;
  }
  // Branches are linear, which suits the incremental solver. Claims multiply prices by shares.
  nonlinear_.push();
  for (const z3::expr& fact : solver_.assertions()) {
    nonlinear_.add(fact);
  }
  nonlinear_.add(!claim);
  auto model = is_satisfiable(nonlinear_) ? std::optional(nonlinear_.get_model()) : std::nullopt;
  nonlinear_.pop();
  return model;
}

bool Paths::decide(const z3::expr& condition) {
  const auto is_same = [&](const Branch& branch) { return z3::eq(branch.condition, condition); };
  if (depth_ < trail_.size()) {
    if (!is_same(trail_[depth_])) {
      throw Undecided("the code made another comparison after the same answers");
    }
  } else if (const auto asked = std::ranges::find_if(trail_, is_same); asked != trail_.end()) {
    trail_.push_back({condition, asked->answer, false});
  } else if (const z3::expr plain = condition.simplify(); plain.is_true() || plain.is_false()) {
    trail_.push_back({condition, plain.is_true(), false});  // Such as 0 < 0, for a loser's share.
  } else {
    const bool answer = is_possible(condition);
    const bool forks = answer && is_possible(!condition);
    trail_.push_back({condition, answer, forks});
    if (forks) {
      solver_.push();
      solver_.add(condition);
    }
  }
  return trail_[depth_++].answer;
}

bool Paths::is_possible(const z3::expr& condition) {
  solver_.push();
  solver_.add(condition);
  const bool possible = is_satisfiable(solver_);
  solver_.pop();
  return possible;
}

bool Paths::advance() {
  if (depth_ != trail_.size()) {
    throw Undecided("the code made fewer comparisons after the same answers");
  }
  for (; !trail_.empty(); trail_.pop_back()) {
    Branch& last = trail_.back();
    if (!last.forks) {
      continue;
    }
    solver_.pop();
    if (last.answer) {
      last.answer = false;
      solver_.push();
      solver_.add(!last.condition);
      return true;
    }
  }
  return false;
}

}  // namespace tducb::symbolic
