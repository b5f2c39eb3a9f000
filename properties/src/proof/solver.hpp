// Z3, in a process of its own: it can crash on a user's formulas, and need not be installed.
#pragma once

#include "search/interfaces/clock.hpp"
#include "subjects/child.hpp"
#include "symbols/formula.hpp"

namespace tducb::checker::symbolic {

/// Is given, piece by piece, a script in SMT-LIB of the questions that had no solution.
using Transcript = std::function<void(std::string_view)>;

/// Any call may throw Undecided, or Stopped. After that it can only be destroyed.
class Solver {
 public:
  Solver(const Clock& clock, Transcript transcript);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() { z3_.abandon(); }

  /// Starts a question, about unknowns of which the first `whole` are whole numbers.
  void begin(std::string_view title, std::size_t unknowns, std::size_t whole);
  void require(const Formula& formula);
  void exclude(const Formula& formula);
  /// From now on, this unknown is a multiple of 1/`parts`.
  void require_multiple(std::size_t unknown, std::uint64_t parts);
  /// A point that meets all that was said since begin(), if there is one.
  std::optional<Point> solve();
  void end();

 private:
  void say(const std::string& commands);
  std::string ask(const std::string& command);

  const Clock& clock_;
  Transcript transcript_;
  properties::Child z3_;
  std::string unsent_;
  std::string question_;  // For the transcript.
  std::size_t unknowns_ = 0;
  bool is_linear_ = true;
  bool has_wholes_ = false;
};

}  // namespace tducb::checker::symbolic
