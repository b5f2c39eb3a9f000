// Checks a C++ callable in any market. Use one thread in a process: RapidCheck is not thread-safe.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "tducb/checker/plan.hpp"

namespace tducb::checker {

class Subject;
struct Report;

/// A mechanism to check. After an exception from it, or a NaN, the search goes on but cannot pass.
class Program {
 public:
  /// Unless the plan says otherwise, rationals have no tolerance, and doubles have 1e-9.
  explicit Program(std::function<Reply(const Request&)> mechanism);
  explicit Program(std::function<DoubleReply(const DoubleRequest&)> mechanism);

  /// For the market `rounds`: a callable that remembers the jobs of the present run.
  explicit Program(std::function<Reply(const Job&)> mechanism);
  explicit Program(std::function<DoubleReply(const DoubleJob&)> mechanism);

  /// For the library's own use.
  [[nodiscard]] std::unique_ptr<Subject> subject(const Plan& plan) const;

 private:
  friend struct ProvableProgram;

  std::function<std::unique_ptr<Subject>(const Plan&)> make_;
};

/// Two calls to the mechanism show it, or one if there is no lie.
struct Violation {
  std::string explanation;
  Rational amount;  ///< The gain, the loss or the size of the error.
  Request truth;
  std::optional<Request> lie;
  std::vector<std::size_t> liars;
  std::string json;  ///< For replay(), and for `tducb replay`.
};

class Result {
 public:
  explicit Result(Report report);

  /// Reads what json() wrote. Throws reference::InvalidInput, with the place and the cause.
  static Result from_json(std::string_view text);

  [[nodiscard]] Verdict verdict() const;
  /// Inconclusive for a law that was not checked.
  [[nodiscard]] Verdict verdict(std::string_view law) const;
  [[nodiscard]] std::optional<Violation> violation(std::string_view law) const;

  /// Whether Plan::prove was set, and the laws were proved. summary() says for which auctions.
  [[nodiscard]] bool is_proved() const;

  /// The evidence, a line for each law, and what was left out: for a test's failure message.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string json() const;

  /// As the words of options of `tducb verify`: those that end its troubles, if any were found to;
  /// and those that Plan::fit chose.
  [[nodiscard]] std::vector<std::string> remedy() const;
  [[nodiscard]] std::vector<std::string> fitted() const;

  /// Joins the results of two shards of one plan. Throws reference::InvalidInput if one is
  /// repeated.
  [[nodiscard]] Result merged(const Result& other) const;

 private:
  std::shared_ptr<const Report> report_;
};

/// Throws reference::InvalidInput if the plan is not valid.
Result verify(const Program& program, const Plan& plan, const Control& control = {});

/// The same, and the law `agreement` compares the two programs.
Result compare(const Program& program, const Program& against, const Plan& plan,
               const Control& control = {});

/// Puts a saved counterexample to a program. Of the plan, only the tolerances are read.
Verdict replay(std::string_view json, const Program& program, const Plan& plan = {},
               const Program* against = nullptr);

}  // namespace tducb::checker
