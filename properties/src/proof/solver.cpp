#include "proof/solver.hpp"

#include <algorithm>
#include <sstream>

#include "search/interfaces/subject.hpp"

namespace tducb::checker::symbolic {
namespace {

/// The limit on memory is in megabytes. Z3's plain simplex is the quicker on many small questions.
constexpr const char* z3_command = "exec z3 -in -memory:700 smt.arith.solver=2";

/// Z3's complete procedure for polynomials, after only the steps that put a formula in its form.
/// The further steps of the usual "qfnra-nlsat" cost more than they save.
constexpr const char* check_products =
    "(check-sat-using (then (with simplify :som true :elim_and true :blast_distinct true) "
    "tseitin-cnf-core nlsat))";

constexpr std::string_view end_mark = "@end\n";

/// Reads "2.0", "(- 2.0)" or "(/ 1.0 3.0)", whose brackets have become spaces.
Rational read_value(std::istream& words) {
  std::string word;
  words >> word;
  if (word == "-") {
    return -read_value(words);
  }
  if (word == "/") {
    const Rational top = read_value(words);
    return top / read_value(words);
  }
  try {
    return reference::parse_number(word);
  } catch (const reference::InvalidInput&) {
    throw Undecided("the solver named an irrational price, which cannot be put to the subject");
  }
}

}  // namespace

Solver::Solver(const Clock& clock, Transcript transcript, std::uint64_t steps)
    : clock_(clock), transcript_(std::move(transcript)), steps_(steps), z3_(z3_command) {
  if (transcript_) {
    transcript_("; The proof rests on these questions. Each must be unsat.\n(set-logic ALL)\n");
  }
}

void Solver::begin(std::string_view title, std::size_t unknowns, std::size_t whole) {
  open();
  question_ += transcript_ ? "; " + std::string(title) + '\n' : "";
  unknowns_ = unknowns;
  for (std::size_t unknown = 0; unknown < unknowns; ++unknown) {
    say("(declare-const x" + std::to_string(unknown) + " Real)\n");
  }
  for (std::size_t unknown = 0; unknown < whole; ++unknown) {
    require_multiple(unknown, 1);
  }
}

void Solver::narrow(const Formula& formula) {
  open();
  require(formula);
}

void Solver::require(const Formula& formula) {
  scopes_.back().is_linear = scopes_.back().is_linear && formula.is_linear();
  say("(assert " + formula.text() + ")\n");
}

void Solver::require_multiple(std::size_t unknown, std::uint64_t parts) {
  scopes_.back().has_wholes = true;
  say("(assert (is_int (* " + std::to_string(parts) + ".0 x" + std::to_string(unknown) + ")))\n");
}

std::optional<Point> Solver::solve() {
  const Scope& scope = scopes_.back();
  // The usual solver is quick and incremental, but only nlsat is complete for products. The limit
  // is lifted afterwards, or it would count the work of reading the next question.
  const std::string verdict =
      ask("(set-option :rlimit " + std::to_string(steps_) + ")\n" +
          (scope.is_linear || scope.has_wholes ? "(check-sat)" : check_products) +
          "\n(set-option :rlimit 0)");
  if (verdict == "unsat\n") {
    if (transcript_) {
      transcript_("(push 1)\n" + question_ + "(check-sat)\n(pop 1)\n");
    }
    return std::nullopt;
  }
  if (verdict != "sat\n") {
    throw Undecided(verdict == "unknown\n"
                        ? std::string("the solver ran out of steps") +
                              (scope.is_linear ? "" : ", on a product or a quotient of prices")
                        : "the solver gave up, saying " + excerpt(verdict));
  }
  std::string names;
  for (std::size_t unknown = 0; unknown < unknowns_; ++unknown) {
    names += " x" + std::to_string(unknown);
  }
  std::string values = ask("(get-value (" + names + "))");
  std::ranges::replace_if(
      values, [](char c) { return c == '(' || c == ')'; }, ' ');
  std::istringstream words(values);
  Point point;
  for (std::string name; point.size() < unknowns_;) {
    words >> name;
    point.push_back(read_value(words));
  }
  return point;
}

void Solver::cover(const std::function<Formula(const Point&)>& visit) {
  while (const std::optional<Point> point = solve()) {
    const Formula covered = visit(*point);
    scopes_.back().is_linear = scopes_.back().is_linear && covered.is_linear();
    say("(assert (not " + covered.text() + "))\n");
  }
}

void Solver::open() {
  unsent_ += "(push 1)\n";
  scopes_.push_back(scopes_.back());
  scopes_.back().text_before = question_.size();
}

void Solver::end() {
  unsent_ += "(pop 1)\n";
  question_.resize(scopes_.back().text_before);
  scopes_.pop_back();
}

void Solver::say(const std::string& commands) {
  unsent_ += commands;
  if (transcript_) {
    question_ += commands;
  }
}

// Whatever it says about an earlier command comes first, so an error is never taken for an answer.
std::string Solver::ask(const std::string& command) {
  using namespace std::chrono_literals;
  z3_.send(std::exchange(unsent_, {}) + command + "\n(echo \"@end\")\n");
  std::string& output = z3_.output();
  while (!output.ends_with(end_mark)) {
    clock_.check();
    if (!z3_.output_is_open()) {
      z3_.await_end(500ms);
      const std::string ending = z3_.ending().value_or("closed its output");
      throw Undecided(ending == "exited with status 127"
                          ? "a proof needs the solver Z3, and there is no z3 on the PATH; on "
                            "Debian, install the package z3"
                          : "the solver " + ending + "; it may have run out of memory");
    }
    z3_.pump(20ms);
  }
  output.resize(output.size() - end_mark.size());
  return std::exchange(output, {});
}

}  // namespace tducb::checker::symbolic
