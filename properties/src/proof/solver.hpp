// Z3, in a process of its own: it can crash on a user's formulas, and need not be installed.
#pragma once

#include "search/interfaces/clock.hpp"
#include "subjects/child.hpp"
#include "symbols/formula.hpp"

namespace tducb::checker::symbolic {

/// Is given, piece by piece, a script in SMT-LIB of the questions that had no solution.
using Transcript = std::function<void(std::string_view)>;

/// For each question, in Z3's own steps, so that the speed of the machine changes no result.
inline constexpr std::uint64_t most_solver_steps = 50'000'000;

/// Any call may throw Undecided, or Stopped. After that it can only be destroyed.
class Solver {
 public:
  Solver(const Clock& clock, Transcript transcript, std::uint64_t steps = most_solver_steps);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() { z3_.abandon(); }

  /// Starts a question, about unknowns of which the first `whole` are whole numbers.
  void begin(std::string_view title, std::size_t unknowns, std::size_t whole);
  /// Starts a narrower question within this one, which lasts until its own end().
  void narrow(const Formula& formula);
  void require(const Formula& formula);
  /// From now on, this unknown is a multiple of 1/`parts`.
  void require_multiple(std::size_t unknown, std::uint64_t parts);
  /// A point that meets all that was said since begin(), if there is one.
  std::optional<Point> solve();
  /// Calls `visit` at a point of the question that is not yet covered, until there is none. It
  /// returns what it has covered, which must include that point.
  void cover(const std::function<Formula(const Point&)>& visit);
  void end();

 private:
  struct Scope {
    std::size_t text_before = 0;  // Of the question.
    bool is_linear = true;
    bool has_wholes = false;
  };

  void open();
  void say(const std::string& commands);
  std::string ask(const std::string& command);

  const Clock& clock_;
  Transcript transcript_;
  std::uint64_t steps_;
  properties::Child z3_;
  std::string unsent_;
  std::string question_;  // For the transcript.
  std::size_t unknowns_ = 0;
  std::vector<Scope> scopes_{{}};
};

}  // namespace tducb::checker::symbolic
